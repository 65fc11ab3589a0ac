package dev.tollgate;

import dev.tollgate.internal.text.Decimals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How many calls a tool, or a pool of tools, may take, or how much they may spend. Immutable; each setter returns a copy. */
public final class Budget {
    /** Who shares one count. */
    public enum Scope {
        /** Each run. A client can name a new run at will, so this guides an agent and does not bind it. */
        RUN,
        PRINCIPAL,
        GLOBAL
    }

    /**
     * A budget's count at one moment. Where it sums costs, {@code used} is rounded up and {@code limit} down.
     *
     * @param name the pool's name, or else the tool's
     * @param renewsAt the end of the current window, if one is open
     */
    public record Status(String name, long used, long limit, Optional<Instant> renewsAt) {
        public long remaining() {
            return Math.max(0, limit - used);
        }
    }

    /** A {@link Status} with exact amounts. */
    public record Balance(String name, BigDecimal used, BigDecimal limit, Optional<Instant> renewsAt) {
        public BigDecimal remaining() {
            return Decimals.plain(limit.subtract(used).max(BigDecimal.ZERO));
        }

        private Status rounded() {
            return new Status(
                    name, Decimals.whole(used, RoundingMode.UP), Decimals.whole(limit, RoundingMode.DOWN), renewsAt);
        }
    }

    private final BigDecimal limit;
    private final Scope scope;
    private final @Nullable Duration window;
    private final @Nullable BigDecimal threshold;
    private final @Nullable Function<Balance, String> reminder;
    private final @Nullable Function<Balance, String> exhausted;

    /** Null where calls are counted, and empty where each tool of a pool brings its own. */
    private final @Nullable String cost;

    private Budget(
            BigDecimal limit,
            Scope scope,
            @Nullable Duration window,
            @Nullable BigDecimal threshold,
            @Nullable Function<Balance, String> reminder,
            @Nullable Function<Balance, String> exhausted,
            @Nullable String cost) {
        if (limit.signum() < 0) {
            throw new ConfigException("limit", "A budget's limit cannot be negative.");
        }
        if (!Decimals.fits(limit)) {
            throw new ConfigException("limit", "A budget's limit can have " + Decimals.LIMIT + ".");
        }
        this.limit = Decimals.plain(limit);
        this.scope = scope;
        this.window = window;
        this.threshold = threshold;
        this.reminder = reminder;
        this.exhausted = exhausted;
        this.cost = cost;
    }

    /** So many calls in each run, with a reminder after every one. */
    public static Budget of(long limit) {
        return new Budget(BigDecimal.valueOf(limit), Scope.RUN, null, null, null, null, null);
    }

    /** So much to spend in each run. It needs a {@link #cost(String)}, unless each tool of its pool has one. */
    public static Budget ofAmount(BigDecimal limit) {
        return new Budget(limit, Scope.RUN, null, null, null, null, "");
    }

    /** Sums this CEL expression on each call, such as {@code args.amount}, instead of counting calls. */
    public Budget cost(String expression) {
        return new Budget(limit, scope, window, threshold, reminder, exhausted, expression);
    }

    public Budget scope(Scope scope) {
        return new Budget(limit, scope, window, threshold, reminder, exhausted, cost);
    }

    /** Renews the budget this long after the first call that drew on it. */
    public Budget per(Duration window) {
        if (window.toMillis() <= 0) {
            throw new ConfigException("per", "A budget's window must be longer than zero.");
        }
        return new Budget(limit, scope, window, threshold, reminder, exhausted, cost);
    }

    /** Stays silent until at most this many calls remain. */
    public Budget threshold(long threshold) {
        return threshold(BigDecimal.valueOf(threshold));
    }

    /** Stays silent until at most this amount remains. */
    public Budget threshold(BigDecimal threshold) {
        if (threshold.signum() < 0) {
            throw new ConfigException("threshold", "A budget's threshold cannot be negative.");
        }
        return new Budget(limit, scope, window, threshold, reminder, exhausted, cost);
    }

    /** Replaces the reminder while calls remain. */
    public Budget reminder(Function<Status, String> reminder) {
        return balanceReminder(balance -> reminder.apply(balance.rounded()));
    }

    /** The same, with exact amounts. */
    public Budget balanceReminder(Function<Balance, String> reminder) {
        return new Budget(limit, scope, window, threshold, reminder, exhausted, cost);
    }

    /** Replaces the reminder at zero, which is also the text of the refusal. */
    public Budget exhausted(Function<Status, String> exhausted) {
        return balanceExhausted(balance -> exhausted.apply(balance.rounded()));
    }

    /** The same, with exact amounts. */
    public Budget balanceExhausted(Function<Balance, String> exhausted) {
        return new Budget(limit, scope, window, threshold, reminder, exhausted, cost);
    }

    /** Rounded down, if it is an amount. */
    public long limit() {
        return Decimals.whole(limit, RoundingMode.DOWN);
    }

    /** The exact limit, if the budget sums costs. */
    public Optional<BigDecimal> amount() {
        return cost == null ? Optional.empty() : Optional.of(limit);
    }

    public Optional<String> cost() {
        return Optional.ofNullable(cost).filter(expression -> !expression.isEmpty());
    }

    public Scope scope() {
        return scope;
    }

    public Optional<Duration> window() {
        return Optional.ofNullable(window);
    }

    /** What the model is told at this count, or an empty string while more than the threshold remains. */
    public String describe(Status status) {
        return describeBalance(new Balance(
                status.name(),
                BigDecimal.valueOf(status.used()),
                BigDecimal.valueOf(status.limit()),
                status.renewsAt()));
    }

    /** The same, with exact amounts. */
    public String describeBalance(Balance status) {
        BigDecimal remaining = status.remaining();
        if (threshold != null && remaining.compareTo(threshold) > 0) {
            return "";
        }
        Function<Balance, String> custom = remaining.signum() == 0 ? exhausted : reminder;
        if (custom != null) {
            return custom.apply(status);
        }
        return status.name() + ": " + status.used().toPlainString() + "/" + limit.toPlainString()
                + (cost == null ? " calls used, " : " spent, ") + remaining.toPlainString() + " remaining."
                + (remaining.signum() == 0 ? " This tool's budget is exhausted." : "");
    }
}
