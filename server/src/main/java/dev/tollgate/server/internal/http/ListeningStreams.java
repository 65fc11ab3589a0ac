package dev.tollgate.server.internal.http;

import dev.tollgate.Principal;
import java.util.HashMap;
import java.util.Map;

/** Bounds the streams that only wait for news, so that they leave connections for calls. Thread-safe. */
final class ListeningStreams {
    private final Map<String, Integer> counts = new HashMap<>();
    private final int limit;
    private int total;

    ListeningStreams(HttpSettings settings) {
        limit = Math.max(1, settings.maxConnections / 4);
    }

    /** Counts the call for as long as it lasts. */
    void admit(HttpCall call, Principal principal) {
        McpHeaders.requireAccepted(call, McpHeaders.EVENTS);
        take(principal.name());
        call.onOver(() -> release(principal.name()));
    }

    private synchronized void take(String principal) {
        if (total >= limit || counts.getOrDefault(principal, 0) >= Math.max(1, limit / 2)) {
            throw HttpRefusal.busy("The server allows " + limit
                    + " listening streams, and one principal half of them. Close one, or go on without.");
        }
        total++;
        counts.merge(principal, 1, Integer::sum);
    }

    private synchronized void release(String principal) {
        total--;
        counts.computeIfPresent(principal, (name, count) -> count == 1 ? null : count - 1);
    }
}
