package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Description;
import dev.tollgate.Principal;
import dev.tollgate.server.internal.auth.ApiKeys;
import dev.tollgate.server.internal.auth.Callers;
import dev.tollgate.server.internal.auth.JwtVerifier;
import dev.tollgate.server.internal.auth.OAuthSettings;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code http} section. */
record HttpConfig(
        @Description("The address to listen on. Default: 127.0.0.1. Any other than loopback needs a credential.")
        @Nullable
        String host,

        @Description("Default: 3001.") @Nullable Integer port,

        @Description("One bearer token for all callers. Default: TOLLGATE_TOKEN.") @Nullable
        String token,

        @Description("API keys by name; make one with: tollgate keys create NAME") @Nullable
        Map<String, Key> keys,

        @Nullable OAuthSettings oauth,
        HttpSettings.@Nullable Tls tls,

        @Description("The names under which clients reach this server.") @Nullable
        List<String> allowedHosts,

        @Description("The web origins that may call this server from a browser.") @Nullable
        List<String> allowedOrigins,

        @Description("Default: 4096.") @Nullable Integer maxConnections,

        @Description("Default: 10000, and a fifth of that for one principal.") @Nullable
        Integer maxSessions,

        @Description("Closes an idle connection. Default: 2m.") @Nullable
        Duration idleTimeout,

        @Description("How long one request may take to arrive. Default: 30s.") @Nullable
        Duration readTimeout,

        @Description("Ends an idle session. Default: 24h.") @Nullable
        Duration sessionTimeout,

        @Description("For each principal. Default: 500, and no limit without authentication.") @Nullable
        Integer requestsPerSecond,

        @Description("Serves /metrics without an operator's key.") @Nullable
        Boolean publicMetrics) {

    record Key(
            @Description("The hash that \"tollgate keys create\" prints.") @Shorthand
            String hash,

            @Nullable List<String> roles,

            @Description("What rules see as principal.claims.") @Nullable
            Map<String, Object> claims) {
        void addTo(ApiKeys keys, String name) {
            keys.add(
                    hash,
                    new Principal(
                            name,
                            Set.copyOf(requireNonNullElse(roles, List.of())),
                            requireNonNullElse(claims, Map.of())));
        }
    }

    HttpConfig {
        ConfigBounds.within("port", port, 0, 65_535);
        ConfigBounds.within("max_connections", maxConnections, 1, 1_000_000);
        ConfigBounds.within("max_sessions", maxSessions, 1, 1_000_000);
        ConfigBounds.within("requests_per_second", requestsPerSecond, 1, 1_000_000);
        ConfigBounds.positive("idle_timeout", idleTimeout);
        ConfigBounds.positive("read_timeout", readTimeout);
        ConfigBounds.positive("session_timeout", sessionTimeout);
        ConfigBounds.notEmpty("keys", keys == null ? null : keys.keySet(), "use no API keys");
    }

    void applyTo(HttpSettings settings) {
        ConfigBounds.ifSet(host, value -> settings.host = value);
        ConfigBounds.ifSet(port, value -> settings.port = value);
        ConfigBounds.ifSet(allowedHosts, value -> settings.allowedHosts = value);
        ConfigBounds.ifSet(allowedOrigins, value -> settings.allowedOrigins = value);
        ConfigBounds.ifSet(maxConnections, value -> settings.maxConnections = value);
        ConfigBounds.ifSet(maxSessions, value -> settings.maxSessions = value);
        ConfigBounds.ifSet(idleTimeout, value -> settings.idleTimeout = value);
        ConfigBounds.ifSet(readTimeout, value -> settings.readTimeout = value);
        ConfigBounds.ifSet(sessionTimeout, value -> settings.sessionTimeout = value);
        settings.tls = tls;
        settings.requestsPerSecond = requestsPerSecond;
        settings.publicMetrics = Boolean.TRUE.equals(publicMetrics);
    }

    void applyTo(Callers callers) {
        ConfigBounds.ifSet(token, callers::addToken);
        ConfigBounds.ifSet(
                keys,
                all -> all.forEach((name, key) -> ConfigSections.apply(
                        "keys." + name, () -> key.addTo(callers.agents, ApiKeys.checkedName(name)))));
        callers.oauth = oauth == null ? null : new JwtVerifier(oauth);
    }
}
