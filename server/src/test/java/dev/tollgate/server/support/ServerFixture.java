package dev.tollgate.server.support;

import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.mcp.McpService;
import dev.tollgate.server.internal.mcp.ServerLimits;
import dev.tollgate.server.internal.site.HttpSite;
import dev.tollgate.server.internal.stdio.StdioServer;
import dev.tollgate.testkit.TestClock;
import dev.tollgate.testkit.Together;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;

/** Serves the probe's tools in this process, with settings that a test may change first. */
public abstract class ServerFixture {
    protected final Probe probe = new Probe("hello");
    protected final TestClock clock = new TestClock();
    protected final ServerLimits limits = new ServerLimits();
    protected final HttpSettings http = new HttpSettings();
    protected final GateBuilder builder =
            Gate.builder().inMemoryStore().clock(clock).toolset(probe);
    protected final Deque<AutoCloseable> cleanUp = new ArrayDeque<>();
    protected Gate gate;
    private final Set<String> reserved = new HashSet<>();
    private Runnable announce;

    protected Gate buildGate() {
        gate = builder.build();
        cleanUp.push(gate);
        return gate;
    }

    protected URI serve() {
        http.port = 0;
        HttpSite site = HttpSite.serve(buildGate(), http, limits);
        cleanUp.push(site);
        announce = site::announceChanges;
        return site.address("/mcp");
    }

    /** Does what a reload does, after which only a payer sees the tool. */
    protected void reserveForPayers(String tool) {
        reserved.add(tool);
        GateBuilder changed = Gate.builder();
        reserved.forEach(name -> changed.roles(name, "payer"));
        gate.reconfigure(changed);
        announce.run();
    }

    protected Client overStdio(boolean modern) {
        try {
            Pipe up = Pipe.open();
            Pipe down = Pipe.open();
            McpService service = new McpService(buildGate(), limits);
            announce = service::announceChanges;
            StdioServer server = new StdioServer(service, Channels.newOutputStream(down.sink()), null);
            Future<?> serving = Together.start(() -> {
                server.serve(Channels.newInputStream(up.source()));
                down.sink().close();
                return null;
            });
            Client client = new StreamClient(
                    modern, Channels.newInputStream(down.source()), Channels.newOutputStream(up.sink()));
            cleanUp.push(serving::get);
            cleanUp.push(client);
            return client;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @AfterEach
    void stop() throws Exception {
        probe.release.countDown();
        for (AutoCloseable part : cleanUp) {
            part.close();
        }
    }
}
