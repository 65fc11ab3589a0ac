package dev.tollgate.server.internal.http;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** Counts one connection against the principal who last used it, so that none can hold them all. Thread-safe. */
final class ConnectionShare {
    private final Map<String, Integer> counts;
    private final int limit;
    private @Nullable String owner;
    private boolean closed;

    /** @param counts shared by all connections */
    ConnectionShare(ConcurrentMap<String, Integer> counts, int limit) {
        this.counts = counts;
        this.limit = limit;
    }

    synchronized void claim(String principal) {
        if (closed || principal.equals(owner)) {
            return;
        }
        release();
        owner = principal;
        if (counts.merge(principal, 1, Integer::sum) > limit) {
            release();
            throw new HttpRefusal(
                            HttpResponseStatus.TOO_MANY_REQUESTS,
                            "You are at your limit of " + limit + " connections. Close some.")
                    .with("Retry-After", "1");
        }
    }

    synchronized void close() {
        closed = true;
        release();
    }

    private void release() {
        if (owner != null) {
            counts.computeIfPresent(owner, (name, count) -> count == 1 ? null : count - 1);
            owner = null;
        }
    }
}
