package dev.tollgate.server;

import dev.tollgate.Principal;
import dev.tollgate.gate.Gate;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.mcp.McpService;
import dev.tollgate.server.internal.mcp.ServerLimits;
import dev.tollgate.server.internal.site.HttpSite;
import dev.tollgate.server.internal.stdio.StdioServer;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Serves a gate over MCP, to clients of every protocol version. Closing a server does not close its gate. */
public final class TollgateServer implements AutoCloseable {
    private final HttpSite site;
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();

    private TollgateServer(HttpSite site) {
        this.site = site;
    }

    /**
     * Serves on standard input and output until the input ends. From the start of this call, {@link System#out} goes to
     * standard error, so that no print can corrupt the protocol.
     */
    public static void stdio(Gate gate) throws IOException {
        System.setOut(System.err);
        gate.warmUp();
        new StdioServer(new McpService(gate, new ServerLimits()), new FileOutputStream(FileDescriptor.out), null)
                .serve(System.in);
    }

    /** Prepares an HTTP server, on 127.0.0.1:3001 unless told otherwise. */
    public static Builder http(Gate gate) {
        return new Builder(gate);
    }

    /** The URL that clients connect to. */
    public URI endpoint() {
        return site.address("/mcp");
    }

    /** Lets the calls in flight finish, then stops listening. */
    @Override
    public void close() {
        site.close();
        stopped.complete(true);
    }

    /** Collects an HTTP server's settings. Not thread-safe. */
    public static final class Builder {
        private final Gate gate;
        private final HttpSettings settings = new HttpSettings();

        private Builder(Gate gate) {
            this.gate = gate;
        }

        /** Any address but loopback needs {@link #token} or {@link #authenticator}. */
        public Builder host(String host) {
            settings.host = host;
            return this;
        }

        /** 0 takes any free port. */
        public Builder port(int port) {
            settings.port = port;
            return this;
        }

        /** Keeps no sessions for clients that open with {@code initialize}. */
        public Builder stateless() {
            settings.stateless = true;
            return this;
        }

        /** Requires this bearer token, of at least 16 characters. */
        public Builder token(String token) {
            settings.callers.addToken(token);
            gate.secrets().add(token);
            return this;
        }

        /** Requires a bearer token for which the function finds a principal. It may block, and must be thread-safe. */
        public Builder authenticator(Function<String, Optional<Principal>> byToken) {
            settings.callers.custom = byToken;
            return this;
        }

        /** The names, besides loopback's, under which clients reach this server. */
        public Builder allowedHosts(String... hosts) {
            settings.allowedHosts = List.of(hosts);
            return this;
        }

        /** The web origins that may call this server from a browser. */
        public Builder allowedOrigins(String... origins) {
            settings.allowedOrigins = List.of(origins);
            return this;
        }

        /** Serves HTTPS, from PEM files. */
        public Builder tls(Path certificate, Path key) {
            settings.tls = new HttpSettings.Tls(certificate, key);
            return this;
        }

        /** Lets an operator into {@code /console}, by the hash that {@code tollgate keys create} prints. */
        public Builder operator(String name, String keyHash) {
            settings.callers.operators.add(keyHash, Principal.named("operator:" + name));
            return this;
        }

        /**
         * Starts listening. The process stays alive until the server is closed.
         *
         * @throws ConfigException if it cannot listen, or would be open to all
         */
        public TollgateServer start() {
            TollgateServer server = new TollgateServer(HttpSite.serve(gate, settings, new ServerLimits()));
            gate.warmUp();
            new Thread(server.stopped::join, "tollgate-server").start();
            return server;
        }
    }
}
