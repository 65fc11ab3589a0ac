package dev.tollgate.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.StoreException;
import dev.tollgate.gate.Gate;
import dev.tollgate.server.internal.config.ConfigReloader;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.site.HttpSite;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;

/** The commands that listen on a port until they are told to stop. */
abstract class HttpCommand implements Callable<Integer> {
    final RootCommand root;

    HttpCommand(RootCommand root) {
        this.root = root;
    }

    @Override
    public Integer call() throws InterruptedException {
        ServerConfig config = root.config();
        HttpSettings settings = config.http();
        settings.run = root.checkedRun();
        if (root.port != null && (root.port < 0 || root.port > 65_535)) {
            throw new ConfigException("--port must be from 0 to 65535.");
        }
        ServedGate serving = new ServedGate(config);
        ConfigReloader reloader = new ConfigReloader(config, serving.gate, settings);
        Signals.handle("HUP", reloader::reload);
        serving.exitCleanlyOnTerm();
        synchronized (serving) {
            HttpSite site = config.located(() -> open(serving.gate, settings, config));
            serving.onStop(site::close);
            reloader.afterReload(site::announceChanges);
        }
        reloader.watch();
        new CountDownLatch(1).await();
        return 0;
    }

    HttpSite open(Gate gate, HttpSettings settings, ServerConfig config) {
        Logger log = LoggerFactory.getLogger(HttpCommand.class);
        settings.overrideHost(root.host);
        settings.port = requireNonNullElse(root.port, settings.port);
        settings.check(settings.callers);
        try {
            gate.operator().ping();
        } catch (StoreException e) {
            if (e.isPermanent()) {
                throw e;
            }
            log.warn("{} Calls are refused until it can.", e.getMessage());
        }
        if (!settings.callers.requiresCredential() && !settings.allowedHosts.isEmpty()) {
            log.warn("No credential is needed, so anyone who reaches this server through a proxy can call every tool.");
        }
        HttpSite site = HttpSite.serve(gate, settings, config.limits());
        gate.warmUp();
        log.info("Serving MCP at {}", site.address("/mcp"));
        log.info(
                "The console is at {}{}",
                site.address("/console"),
                config.ownConsoleKey().isEmpty()
                        ? ""
                        : "; its key is in "
                                + config.sources().home().directory().resolve("console.key"));
        return site;
    }

    @Command(description = "Serves MCP over HTTP, at /mcp.")
    static final class WithSessions extends HttpCommand {
        WithSessions(RootCommand root) {
            super(root);
        }
    }

    @Command(description = "The same, but keeps no sessions for older clients.")
    static final class Stateless extends HttpCommand {
        Stateless(RootCommand root) {
            super(root);
        }

        @Override
        HttpSite open(Gate gate, HttpSettings settings, ServerConfig config) {
            settings.stateless = true;
            return super.open(gate, settings, config);
        }
    }

    @Command(description = "Serves the console alone, on port 3002 unless told otherwise.")
    static final class ConsoleOnly extends HttpCommand {
        ConsoleOnly(RootCommand root) {
            super(root);
        }

        @Override
        HttpSite open(Gate gate, HttpSettings settings, ServerConfig config) {
            settings.overrideHost(requireNonNullElse(root.host, "127.0.0.1"));
            settings.port = requireNonNullElse(root.port, 3002);
            HttpSite site = HttpSite.consoleOnly(gate, settings, config.limits());
            root.terminal.line("Open " + site.address("/console")
                    + config.ownConsoleKey().map(key -> "#key=" + key).orElse(""));
            return site;
        }
    }
}
