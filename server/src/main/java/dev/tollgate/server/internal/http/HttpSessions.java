package dev.tollgate.server.internal.http;

import dev.tollgate.Principal;
import dev.tollgate.internal.client.RunNames;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.server.internal.mcp.LegacySession;
import dev.tollgate.server.internal.mcp.RequestsInFlight;
import dev.tollgate.server.internal.mcp.ToolListWatch;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** The HTTP sessions of clients that open with {@code initialize}. Each belongs to one principal. */
final class HttpSessions {
    record Session(
            String id,
            String principal,
            String run,
            LegacySession protocol,
            RequestsInFlight inFlight,
            ToolListWatch tools,
            AtomicLong lastUsed) {}

    /** The least recently used first. */
    private final Map<String, Session> byId = new LinkedHashMap<>(16, 0.75f, true);

    private final Map<String, Integer> counts = new HashMap<>();
    private final int limit;
    private final int limitEach;
    private final Duration timeout;
    private final Clock clock;

    HttpSessions(HttpSettings settings, Clock clock) {
        this.limit = settings.maxSessions;
        this.limitEach = Math.max(1, limit / 5);
        this.timeout = settings.sessionTimeout;
        this.clock = clock;
    }

    /** At a limit, the caller's own stalest session makes room, never another principal's. */
    synchronized Session open(Principal principal, LegacySession protocol, ToolListWatch tools) {
        byId.values().stream().takeWhile(this::hasExpired).toList().forEach(this::close);
        if (byId.size() >= limit || counts.getOrDefault(principal.name(), 0) >= limitEach) {
            close(byId.values().stream()
                    .filter(old -> old.principal().equals(principal.name())
                            && old.inFlight().isIdle())
                    .findFirst()
                    .orElseThrow(() -> HttpRefusal.busy("The server is at its limit of sessions. Try again later.")));
        }
        Session session = new Session(
                Ids.secret(),
                principal.name(),
                RunNames.UNNAMED + "session-" + Ids.next(),
                protocol,
                new RequestsInFlight(),
                tools,
                new AtomicLong(clock.millis()));
        byId.put(session.id(), session);
        counts.merge(principal.name(), 1, Integer::sum);
        return session;
    }

    /** Another principal's session is refused in the same words as one that does not exist. */
    synchronized Session find(String id, Principal principal) {
        if (id.isEmpty()) {
            throw new HttpRefusal(
                    HttpResponseStatus.BAD_REQUEST,
                    "The Mcp-Session-Id header is missing. Open with initialize, or use protocol 2026-07-28.");
        }
        Session session = byId.get(id);
        if (session != null && hasExpired(session)) {
            close(session);
        } else if (session != null && session.principal().equals(principal.name())) {
            session.lastUsed().set(clock.millis());
            return session;
        }
        throw new HttpRefusal(HttpResponseStatus.NOT_FOUND, "That session has ended. Open a new one with initialize.");
    }

    synchronized void close(Session session) {
        if (byId.remove(session.id()) != null) {
            counts.computeIfPresent(session.principal(), (name, count) -> count == 1 ? null : count - 1);
            session.inFlight().abandonAll();
            session.tools().end();
        }
    }

    private boolean hasExpired(Session session) {
        return clock.millis() - session.lastUsed().get() > timeout.toMillis()
                && session.inFlight().isIdle();
    }
}
