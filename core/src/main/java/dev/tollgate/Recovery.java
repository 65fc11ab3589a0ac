package dev.tollgate;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the gate does when a tool fails. Immutable; each setter returns a copy. Refusals are never recovered from. */
public final class Recovery {
    private static final int MAX_RETRIES = 10;

    private final int retries;
    private final Duration backoff;
    private final Predicate<Throwable> condition;
    private final @Nullable Function<ToolCall, ?> fallback;

    private Recovery(
            int retries, Duration backoff, Predicate<Throwable> condition, @Nullable Function<ToolCall, ?> fallback) {
        this.retries = retries;
        this.backoff = backoff;
        this.condition = condition;
        this.fallback = fallback;
    }

    /** Tells the model of the failure, and does nothing else. */
    public static Recovery inform() {
        return retry(0);
    }

    /** Tries again up to this many times, if the tool is read-only or idempotent. */
    public static Recovery retry(int retries) {
        if (retries < 0 || retries > MAX_RETRIES) {
            throw new ConfigException("retry", "The number of retries must be from 0 to " + MAX_RETRIES + ".");
        }
        return new Recovery(retries, Duration.ofMillis(200), failure -> true, null);
    }

    /** The pause before the first retry, 200 ms by default. It doubles each time, up to 30 s. */
    public Recovery backoff(Duration backoff) {
        return new Recovery(retries, backoff, condition, fallback);
    }

    /** Recovers only where the exception, or one of its causes, satisfies the condition. */
    public Recovery on(Predicate<Throwable> condition) {
        return new Recovery(retries, backoff, condition, fallback);
    }

    /** Answers with this value, marked as a fallback, once no retry is left. */
    public Recovery fallback(Function<ToolCall, ?> fallback) {
        return new Recovery(retries, backoff, condition, fallback);
    }

    public int retries() {
        return retries;
    }

    public Duration backoff() {
        return backoff;
    }

    public Predicate<Throwable> condition() {
        return condition;
    }

    public Optional<Function<ToolCall, ?>> fallback() {
        return Optional.ofNullable(fallback);
    }
}
