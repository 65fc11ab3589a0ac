package dev.tollgate.server.internal.http;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Principal;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A token bucket for each principal, which holds two seconds' worth of requests. */
final class RateLimit {
    private static final int DEFAULT_RATE = 500;
    private static final long BURST_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final int SWEEP_ABOVE = 10_000;

    /** When each bucket will be full again. */
    private final Map<String, Long> fullAt = new HashMap<>();

    private final @Nullable Integer configured;
    private final LongSupplier nanos;
    private int sweepAt = SWEEP_ABOVE;

    RateLimit(@Nullable Integer configured, LongSupplier nanos) {
        this.configured = configured;
        this.nanos = nanos;
    }

    void take(Principal principal) {
        if (configured == null && principal.name().equals(Principal.LOCAL.name())) {
            return;
        }
        int rate = requireNonNullElse(configured, DEFAULT_RATE);
        synchronized (fullAt) {
            long now = nanos.getAsLong();
            long debt =
                    Math.max(0, fullAt.getOrDefault(principal.name(), now) - now) + TimeUnit.SECONDS.toNanos(1) / rate;
            if (debt > BURST_NANOS) {
                throw new HttpRefusal(
                                HttpResponseStatus.TOO_MANY_REQUESTS,
                                "You are over the limit of " + rate + " requests a second. Slow down.")
                        .with("Retry-After", "1");
            }
            fullAt.put(principal.name(), now + debt);
            if (fullAt.size() > sweepAt) {
                fullAt.values().removeIf(time -> time - now < 0);
                sweepAt = fullAt.size() + SWEEP_ABOVE;
            }
        }
    }
}
