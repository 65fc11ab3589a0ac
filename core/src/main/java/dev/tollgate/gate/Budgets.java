package dev.tollgate.gate;

import dev.tollgate.Budget;
import dev.tollgate.internal.budget.BudgetCounters;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** The budgets and their counts. Where a method selects by name, principal and run, an empty one matches any. */
public final class Budgets {
    private final BudgetCounters counters;
    private final Supplier<Map<String, Budget>> all;
    private final Function<String, Optional<Budget>> named;

    Budgets(BudgetCounters counters, Supplier<Map<String, Budget>> all, Function<String, Optional<Budget>> named) {
        this.counters = counters;
        this.all = all;
        this.named = named;
    }

    /** By the name of its pool or tool. Without a gate, only the pools are known. */
    public Map<String, Budget> all() {
        return all.get();
    }

    /** The budget that a count of this name is held to. */
    public Optional<Budget> named(String name) {
        return named.apply(name);
    }

    /** Up to 10,000 of the counts in force. */
    public List<Count> counts(String name, String principal, String run) {
        return counters.list(new BudgetCounters.Key(name, principal, run)).stream()
                .map(Count::new)
                .toList();
    }

    /** Sets counts to zero, and says how many there were. */
    public int reset(String name, String principal, String run) {
        return counters.reset(new BudgetCounters.Key(name, principal, run));
    }

    /** What was drawn on one budget. Its principal and run are empty where its scope does not tell them apart. */
    public static final class Count {
        private final BudgetCounters.Count count;

        private Count(BudgetCounters.Count count) {
            this.count = count;
        }

        public String name() {
            return count.key().name();
        }

        public String principal() {
            return count.key().principal();
        }

        public String run() {
            return count.key().run();
        }

        /** The calls, or the exact sum of their costs. */
        public BigDecimal amount() {
            return count.amount();
        }

        /** Rounded up, if it is a sum of costs. */
        public long used() {
            return count.used();
        }

        public Optional<Instant> renews() {
            return count.renewsAt() == 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(count.renewsAt()));
        }

        public Map<String, Object> asJson() {
            return count.asJson();
        }
    }
}
