package dev.tollgate.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.engine.Engine;
import dev.tollgate.internal.store.StoreException;
import dev.tollgate.server.internal.config.Config;
import dev.tollgate.server.internal.config.Reloader;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.site.Site;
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
        Config config = root.config();
        HttpSettings settings = config.http();
        settings.run = root.checkedRun();
        if (root.port != null && (root.port < 0 || root.port > 65_535)) {
            throw new ConfigException("--port must be from 0 to 65535.");
        }
        Serving serving = new Serving(config);
        Reloader reloader = new Reloader(config, serving.engine, settings);
        Signals.handle("HUP", reloader::reload);
        serving.exitCleanlyOnTerm();
        synchronized (serving) {
            Site site = config.located(() -> open(serving.engine, settings, config));
            serving.onStop(site::close);
            reloader.afterReload(site::announceChanges);
        }
        reloader.watch();
        new CountDownLatch(1).await();
        return 0;
    }

    Site open(Engine engine, HttpSettings settings, Config config) {
        Logger log = LoggerFactory.getLogger(HttpCommand.class);
        settings.overrideHost(root.host);
        settings.port = requireNonNullElse(root.port, settings.port);
        settings.check(settings.callers);
        try {
            engine.checkRecords();
        } catch (StoreException e) {
            if (e.isPermanent()) {
                throw e;
            }
            log.warn("{} Calls are refused until it can.", e.getMessage());
        }
        if (!settings.callers.requiresCredential() && !settings.allowedHosts.isEmpty()) {
            log.warn("No credential is needed, so anyone who reaches this server through a proxy can call every tool.");
        }
        Site site = Site.serve(engine, settings, config.limits());
        engine.warmUp();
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
        Site open(Engine engine, HttpSettings settings, Config config) {
            settings.stateless = true;
            return super.open(engine, settings, config);
        }
    }

    @Command(description = "Serves the console alone, on port 3002 unless told otherwise.")
    static final class ConsoleOnly extends HttpCommand {
        ConsoleOnly(RootCommand root) {
            super(root);
        }

        @Override
        Site open(Engine engine, HttpSettings settings, Config config) {
            settings.overrideHost(requireNonNullElse(root.host, "127.0.0.1"));
            settings.port = requireNonNullElse(root.port, 3002);
            Site site = Site.consoleOnly(engine, settings, config.limits());
            root.terminal.line("Open " + site.address("/console")
                    + config.ownConsoleKey().map(key -> "#key=" + key).orElse(""));
            return site;
        }
    }
}
