package dev.tollgate.server.internal.http;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.server.internal.auth.Callers;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the HTTP server listens, and what it admits. Not changed once it serves, except for the callers. */
public final class HttpSettings {
    /** PEM files. */
    public record Tls(
            @Description("The certificate chain, as a PEM file.")
            Path certificate,

            @Description("Its private key, as an unencrypted PKCS#8 PEM file.")
            Path key) {}

    public String host = "127.0.0.1";
    public int port = 3001;
    public boolean stateless;
    public @Nullable String run;
    public @Nullable Tls tls;
    public List<String> allowedHosts = List.of();
    public List<String> allowedOrigins = List.of();
    public int maxConnections = 4096;
    public int maxSessions = 10_000;
    public Duration idleTimeout = Duration.ofMinutes(2);
    public Duration readTimeout = Duration.ofSeconds(30);
    public Duration sessionTimeout = Duration.ofHours(24);

    /** For each principal. Unless set, 500 for callers with a credential and no limit for {@code local}. */
    public @Nullable Integer requestsPerSecond;

    public boolean publicMetrics;
    public volatile Callers callers = new Callers();

    /** The config key that is at fault for a bad host: none, if a flag gave it. */
    private String hostKey = "http.host";

    public void overrideHost(@Nullable String flag) {
        if (flag != null) {
            host = flag;
            hostKey = "";
        }
    }

    public InetAddress address() {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new ConfigException(hostKey, "\"" + host + "\" is not an address to listen on.", e);
        }
    }

    /** Refuses callers that would leave a reachable server open to all. */
    public void check(Callers candidate) {
        if (!candidate.requiresCredential() && !address().isLoopbackAddress()) {
            throw new ConfigException(
                    hostKey,
                    "Listening on " + host
                            + " needs a bearer token. Set TOLLGATE_TOKEN, or http.keys or http.oauth in config.");
        }
        if (candidate.agents.overlaps(candidate.operators)) {
            throw new ConfigException(
                    "console.keys",
                    "An operator's key is also an agent's. An agent must never be able to approve its own calls.");
        }
    }
}
