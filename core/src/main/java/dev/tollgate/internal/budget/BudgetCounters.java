package dev.tollgate.internal.budget;

import dev.tollgate.Budget;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoreQueries;
import dev.tollgate.internal.text.Decimals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Budget counts in the store. Each change is one statement, so counts are exact across threads and processes. Sums of
 * costs are kept apart, as decimal text that changes under a lock, since SQLite has no exact decimals. */
public final class BudgetCounters {
    /** Whose count it is. Parts that the budget's scope does not tell apart are empty. */
    public record Key(String name, String principal, String run) {}

    /** @param renewsAt epoch milliseconds, or 0 without a window */
    public record Count(Key key, BigDecimal amount, long renewsAt) {
        Count(Key key, long used, long renewsAt) {
            this(key, BigDecimal.valueOf(used), renewsAt);
        }

        public long used() {
            return Decimals.whole(amount, RoundingMode.UP);
        }

        public Map<String, Object> asJson() {
            return Json.object(
                    "name",
                    key.name(),
                    "principal",
                    key.principal(),
                    "run",
                    key.run(),
                    "used",
                    amount.scale() == 0 && amount.precision() < 19 ? (Object) used() : amount,
                    "renews",
                    renewsAt == 0 ? null : Instant.ofEpochMilli(renewsAt).toString());
        }
    }

    private static final int MAX_LISTED = 10_000;

    private final StoreQueries queries = new StoreQueries(BudgetCounters.class, "budgets.sql");
    private final BudgetSums sums;
    private final Store store;
    private final Clock clock;

    public BudgetCounters(Store store, Clock clock) {
        this.sums = new BudgetSums(store, clock);
        this.store = store;
        this.clock = clock;
    }

    BudgetSums sums() {
        return sums;
    }

    public void expire() {
        sums.expire();
    }

    /** Takes one call, or returns nothing if none is left. */
    Optional<Count> draw(Key key, Budget budget) {
        if (budget.limit() == 0) {
            return Optional.empty();
        }
        long now = clock.millis();
        long renewsAt = budget.window().map(window -> now + window.toMillis()).orElse(0L);
        return store.run(session -> session.first(
                queries.get("draw"),
                row -> new Count(key, row.getLong(1), row.getLong(2)),
                key.name(),
                key.principal(),
                key.run(),
                renewsAt,
                now,
                now,
                now,
                budget.limit()));
    }

    /** Gives a call back, unless its window has ended since. */
    void refund(Count drawn) {
        Key key = drawn.key();
        store.run(session ->
                session.update(queries.get("refund"), key.name(), key.principal(), key.run(), drawn.renewsAt()));
    }

    Count peek(Key key) {
        return store.run(session -> session.first(
                        queries.get("peek"),
                        row -> new Count(key, row.getLong(1), row.getLong(2)),
                        key.name(),
                        key.principal(),
                        key.run(),
                        clock.millis()))
                .orElse(new Count(key, 0, 0));
    }

    /** Starts a window for a count that was made before its budget had one; it would never renew otherwise. */
    void openWindow(Key key, Duration window) {
        store.run(session -> session.update(
                queries.get("open_window"),
                clock.millis() + window.toMillis(),
                key.name(),
                key.principal(),
                key.run()));
    }

    /** The counts in force that match the filter, in which an empty part matches any. */
    public List<Count> list(Key filter) {
        List<Count> calls = store.run(session -> session.list(
                queries.get("list"),
                row -> new Count(
                        new Key(row.getString(1), row.getString(2), row.getString(3)), row.getLong(4), row.getLong(5)),
                filter.name(),
                filter.principal(),
                filter.run(),
                clock.millis(),
                MAX_LISTED));
        return Stream.concat(sums.list(filter).stream(), calls.stream())
                .limit(MAX_LISTED)
                .toList();
    }

    /** Sets the counts that match the filter to zero, and says how many there were. */
    public int reset(Key filter) {
        return sums.reset(filter)
                + store.run(session ->
                        session.update(queries.get("reset"), filter.name(), filter.principal(), filter.run()));
    }
}
