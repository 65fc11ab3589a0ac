package dev.tollgate;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How many calls a tool, or a pool of tools, may take. Immutable; each setter returns a copy. */
public final class Budget {
    /** Who shares one count. */
    public enum Scope {
        /** Each run. A client can name a new run at will, so this guides an agent and does not bind it. */
        RUN,
        PRINCIPAL,
        GLOBAL
    }

    /**
     * A budget's count at one moment.
     *
     * @param name the pool's name, or else the tool's
     * @param renewsAt the end of the current window, if one is open
     */
    public record Status(String name, long used, long limit, Optional<Instant> renewsAt) {
        public long remaining() {
            return Math.max(0, limit - used);
        }
    }

    private final long limit;
    private final Scope scope;
    private final @Nullable Duration window;
    private final long threshold;
    private final @Nullable Function<Status, String> reminder;
    private final @Nullable Function<Status, String> exhausted;

    private Budget(
            long limit,
            Scope scope,
            @Nullable Duration window,
            long threshold,
            @Nullable Function<Status, String> reminder,
            @Nullable Function<Status, String> exhausted) {
        this.limit = limit;
        this.scope = scope;
        this.window = window;
        this.threshold = threshold;
        this.reminder = reminder;
        this.exhausted = exhausted;
    }

    /** So many calls in each run, with a reminder after every one. */
    public static Budget of(long limit) {
        if (limit < 0) {
            throw new ConfigException("limit", "A budget's limit cannot be negative.");
        }
        return new Budget(limit, Scope.RUN, null, Long.MAX_VALUE, null, null);
    }

    public Budget scope(Scope scope) {
        return new Budget(limit, scope, window, threshold, reminder, exhausted);
    }

    /** Renews the budget this long after the first call that drew on it. */
    public Budget per(Duration window) {
        if (window.toMillis() <= 0) {
            throw new ConfigException("per", "A budget's window must be longer than zero.");
        }
        return new Budget(limit, scope, window, threshold, reminder, exhausted);
    }

    /** Stays silent until at most this many calls remain. */
    public Budget threshold(long threshold) {
        if (threshold < 0) {
            throw new ConfigException("threshold", "A budget's threshold cannot be negative.");
        }
        return new Budget(limit, scope, window, threshold, reminder, exhausted);
    }

    /** Replaces the reminder while calls remain. */
    public Budget reminder(Function<Status, String> reminder) {
        return new Budget(limit, scope, window, threshold, reminder, exhausted);
    }

    /** Replaces the reminder at zero, which is also the text of the refusal. */
    public Budget exhausted(Function<Status, String> exhausted) {
        return new Budget(limit, scope, window, threshold, reminder, exhausted);
    }

    public long limit() {
        return limit;
    }

    public Scope scope() {
        return scope;
    }

    public Optional<Duration> window() {
        return Optional.ofNullable(window);
    }

    /** What the model is told at this count, or an empty string while more than the threshold remains. */
    public String describe(Status status) {
        if (status.remaining() > threshold) {
            return "";
        }
        Function<Status, String> custom = status.remaining() == 0 ? exhausted : reminder;
        if (custom != null) {
            return custom.apply(status);
        }
        return status.name() + ": " + status.used() + "/" + limit + " calls used, " + status.remaining() + " remaining."
                + (status.remaining() == 0 ? " This tool's budget is exhausted." : "");
    }
}
