package dev.tollgate.server.internal.cli;

import dev.tollgate.internal.thread.Threads;
import dev.tollgate.server.internal.config.ConfigReloader;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.internal.mcp.McpService;
import dev.tollgate.server.internal.stdio.StdioServer;
import dev.tollgate.server.internal.stdio.StdioWarmUp;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(description = "Serves MCP on standard input and output.")
final class StdioCommand implements Callable<Integer> {
    private final RootCommand root;

    StdioCommand(RootCommand root) {
        this.root = root;
    }

    @Override
    public Integer call() throws IOException {
        Threads.start("prime", McpService::prime);
        String run = root.checkedRun();
        ServerConfig config = root.config();
        ServedGate serving = new ServedGate(config);
        McpService service = new McpService(serving.gate, config.limits());
        serving.onStop(service::drain);
        StdioServer server = new StdioServer(service, root.terminal.stream(), run);
        serving.gate.warmUp();
        Threads.start("start", () -> {
            ConfigReloader reloader = new ConfigReloader(config, serving.gate, null);
            reloader.afterReload(service::announceChanges);
            reloader.watch();
            serving.exitCleanlyOnTerm();
            StdioWarmUp.whileIdle(server);
        });
        // A service that reads standard input would eat the protocol.
        InputStream in = System.in;
        System.setIn(InputStream.nullInputStream());
        server.serve(in);
        return 0;
    }
}
