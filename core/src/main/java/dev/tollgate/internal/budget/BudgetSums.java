package dev.tollgate.internal.budget;

import dev.tollgate.Budget;
import dev.tollgate.internal.budget.BudgetCounters.Count;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.store.OwnedValues;
import dev.tollgate.internal.store.OwnedValues.Owner;
import dev.tollgate.internal.store.OwnedValues.Value;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.text.Decimals;
import dev.tollgate.internal.text.Ids;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What has been spent of budgets that sum costs. */
final class BudgetSums {
    /** @param series tells this sum from one that starts after a reset or a renewal */
    record Charge(Count count, BigDecimal cost, String series) {}

    private final OwnedValues values;
    private final Clock clock;

    BudgetSums(Store store, Clock clock) {
        this.values = new OwnedValues(OwnedValues.AMOUNTS, store, clock);
        this.clock = clock;
    }

    /** Adds the cost, or returns nothing if the sum would pass the limit. */
    Optional<Charge> charge(BudgetCounters.Key key, Budget budget, BigDecimal cost) {
        return values.change(owner(key), key.name(), stored -> {
                    Optional<Value> open = stored.filter(value -> spent(value).signum() > 0);
                    BigDecimal sum =
                            open.map(BudgetSums::spent).orElse(BigDecimal.ZERO).add(cost);
                    if (sum.compareTo(budget.amount().orElseThrow()) > 0) {
                        return Optional.empty();
                    }
                    long renewsAt = open.map(Value::endsAt)
                            .filter(end -> end > 0)
                            .or(() -> budget.window().map(window -> clock.millis() + window.toMillis()))
                            .orElse(0L);
                    return Optional.of(
                            value(key, sum, open.map(BudgetSums::series).orElseGet(Ids::next), renewsAt));
                })
                .map(value -> new Charge(count(value), cost, series(value)));
    }

    /** Gives a cost back, unless its sum was reset or renewed since. */
    void refund(Charge charge) {
        BudgetCounters.Key key = charge.count().key();
        values.change(
                owner(key),
                key.name(),
                stored -> stored.filter(value -> series(value).equals(charge.series()))
                        .map(value ->
                                value(key, spent(value).subtract(charge.cost()), charge.series(), value.endsAt())));
    }

    /** Starts a window for a sum that was made before its budget had one. */
    void openWindow(BudgetCounters.Key key, Duration window) {
        values.change(
                owner(key),
                key.name(),
                stored -> stored.filter(value -> value.endsAt() == 0)
                        .map(value -> value(key, spent(value), series(value), clock.millis() + window.toMillis())));
    }

    Count peek(BudgetCounters.Key key) {
        return values.of(owner(key)).stream()
                .filter(value -> value.name().equals(key.name()) && spent(value).signum() > 0)
                .map(BudgetSums::count)
                .findFirst()
                .orElse(new Count(key, 0, 0));
    }

    List<Count> list(BudgetCounters.Key filter) {
        return values.matching(filter.name(), filter.principal(), filter.run()).stream()
                .filter(value -> spent(value).signum() > 0)
                .map(BudgetSums::count)
                .toList();
    }

    int reset(BudgetCounters.Key filter) {
        return values.delete(filter.name(), filter.principal(), filter.run());
    }

    void expire() {
        values.expire();
    }

    private static Owner owner(BudgetCounters.Key key) {
        return new Owner(key.principal(), key.run());
    }

    private static Value value(BudgetCounters.Key key, BigDecimal spent, String series, long renewsAt) {
        return new Value(owner(key), key.name(), Map.of("spent", spent.toPlainString(), "series", series), renewsAt);
    }

    private static Count count(Value value) {
        return new Count(
                new BudgetCounters.Key(
                        value.name(), value.owner().principal(), value.owner().run()),
                spent(value),
                value.endsAt());
    }

    private static BigDecimal spent(Value value) {
        return Decimals.plain(new BigDecimal(Json.string(value.content(), "spent")));
    }

    private static String series(Value value) {
        return Json.string(value.content(), "series");
    }
}
