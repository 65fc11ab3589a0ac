package dev.tollgate.boot.internal;

import dev.tollgate.boot.McpEndpoint;
import dev.tollgate.gate.Gate;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.internal.observe.Tracing;
import dev.tollgate.server.internal.site.HttpSite;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/** Serves the gate once every bean is ready, and lets calls finish before any bean is closed. */
final class McpLifecycle implements McpEndpoint, SmartLifecycle, AutoCloseable {
    private record Listening(HttpSite site, CompletableFuture<Boolean> stopped) {}

    private final Gate gate;
    private final ServerConfig config;
    private final Optional<Tracing> tracing;
    private volatile @Nullable Listening listening;

    McpLifecycle(Gate gate, ServerConfig config) {
        this.gate = gate;
        this.config = config;
        this.tracing = config.tracing();
        tracing.ifPresent(gate::listen);
    }

    @Override
    public Optional<URI> uri() {
        return Optional.ofNullable(listening).map(open -> open.site().address("/mcp"));
    }

    @Override
    public synchronized void start() {
        if (config.hasHttp() && listening == null) {
            Listening open = new Listening(
                    config.located(() -> HttpSite.serve(gate, config.http(), config.limits())),
                    new CompletableFuture<>());
            listening = open;
            // The listener's threads are daemons, and an application without a web server would exit.
            Thread keeper = new Thread(open.stopped()::join, "tollgate-server");
            keeper.setDaemon(false);
            keeper.start();
            gate.warmUp();
            LoggerFactory.getLogger(McpLifecycle.class)
                    .info("Serving MCP at {}", open.site().address("/mcp"));
        }
    }

    @Override
    public synchronized void stop() {
        Listening open = listening;
        listening = null;
        if (open != null) {
            try {
                open.site().close();
            } finally {
                open.stopped().complete(true);
            }
        }
    }

    @Override
    public boolean isRunning() {
        return listening != null;
    }

    @Override
    public void close() {
        stop();
        tracing.ifPresent(Tracing::close);
    }
}
