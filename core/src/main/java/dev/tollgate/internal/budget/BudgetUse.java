package dev.tollgate.internal.budget;

import dev.tollgate.Budget;
import dev.tollgate.ConfigException;
import dev.tollgate.ToolCall;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.policy.CostExpression;
import dev.tollgate.internal.store.OwnedValues;
import dev.tollgate.internal.text.Spelling;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One tool's part in a budget.
 *
 * @param name the pool's, or else the tool's
 * @param cost null if the tool's calls are counted, or it is exempt
 */
record BudgetUse(
        String name,
        Budget budget,
        boolean exempt,
        @Nullable CostExpression cost) {
    /** By the tool's name. A pool sums costs if it, or any of its tools, has one. */
    static Map<String, BudgetUse> byTool(ToolCatalog catalog, Map<String, Budget> pools) {
        Set<String> costed = catalog.entries().stream()
                .flatMap(entry -> entry.settings().get(ToolSettings.POOL).stream())
                .filter(use -> !use.cost().isEmpty())
                .map(ToolSettings.PoolUse::pool)
                .collect(Collectors.toSet());
        Map<String, BudgetUse> uses = new HashMap<>();
        for (CatalogEntry entry : catalog.entries()) {
            Budget own = entry.settings().get(ToolSettings.BUDGET).orElse(null);
            ToolSettings.PoolUse shared =
                    entry.settings().get(ToolSettings.POOL).orElse(null);
            if (own != null) {
                if (pools.containsKey(entry.name())) {
                    throw new ConfigException(
                            "pools." + entry.name(),
                            "The pool \"" + entry.name()
                                    + "\" has the name of a tool with a budget of its own. Rename the pool.");
                }
                uses.put(entry.name(), of(entry, own, new ToolSettings.PoolUse(entry.name(), false, "")));
            } else if (shared != null) {
                Budget pool = pools.get(shared.pool());
                if (pool == null) {
                    throw new ConfigException(
                            "tools." + entry.name() + ".budget.pool",
                            "There is no pool \"" + shared.pool() + "\"."
                                    + Spelling.suggestion(shared.pool(), pools.keySet()));
                }
                boolean becomesAmount =
                        costed.contains(shared.pool()) && pool.amount().isEmpty();
                uses.put(entry.name(), of(entry, becomesAmount ? pool.cost("") : pool, shared));
            }
        }
        return uses;
    }

    private static BudgetUse of(CatalogEntry entry, Budget budget, ToolSettings.PoolUse use) {
        if (use.exempt() || budget.amount().isEmpty()) {
            return new BudgetUse(use.pool(), budget, use.exempt(), null);
        }
        String key = "tools." + entry.name() + ".budget";
        String source = use.cost().isEmpty() ? budget.cost().orElse("") : use.cost();
        if (source.isEmpty()) {
            throw new ConfigException(
                    key,
                    "The budget \"" + use.pool() + "\" is an amount, but " + entry.name()
                            + " has no cost. Give it one, such as \"cost: args.amount\" or \"cost: 1\".");
        }
        return new BudgetUse(use.pool(), budget, false, new CostExpression(source, entry.tool(), key + ".cost"));
    }

    boolean sumsCosts() {
        return budget.amount().isPresent();
    }

    BudgetCounters.Key key(ToolCall call) {
        OwnedValues.Owner owner =
                OwnedValues.Owner.of(budget.scope(), call.principal().name(), call.run());
        return new BudgetCounters.Key(name, owner.principal(), owner.run());
    }

    Budget.Balance status(BudgetCounters.Count count) {
        return new Budget.Balance(
                name,
                count.amount(),
                budget.amount().orElse(BigDecimal.valueOf(budget.limit())),
                count.renewsAt() == 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(count.renewsAt())));
    }
}
