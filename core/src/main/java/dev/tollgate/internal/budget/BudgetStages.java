package dev.tollgate.internal.budget;

import dev.tollgate.Budget;
import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.text.Spelling;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The stages that check, draw on and remind of budgets. */
public final class BudgetStages {
    private record Use(String name, Budget budget, boolean exempt) {
        BudgetCounters.Key key(ToolCall call) {
            return new BudgetCounters.Key(
                    name,
                    budget.scope() == Budget.Scope.GLOBAL
                            ? ""
                            : call.principal().name(),
                    budget.scope() == Budget.Scope.RUN ? call.run() : "");
        }

        Budget.Status status(BudgetCounters.Count count) {
            Optional<Instant> renewsAt =
                    count.renewsAt() == 0 ? Optional.empty() : Optional.of(Instant.ofEpochMilli(count.renewsAt()));
            return new Budget.Status(name, count.used(), budget.limit(), renewsAt);
        }
    }

    /** What a call knows of budgets: its own count, and the latest reminder of each budget that nested calls used. */
    private static final class Tally {
        Budget.@Nullable Status status;
        final Map<String, String> reminders = Collections.synchronizedMap(new LinkedHashMap<>(2));
    }

    private static final Exchange.Key<Tally> TALLY = new Exchange.Key<>(Tally::new);

    private final Map<String, Use> uses = new HashMap<>();
    private final Map<String, Budget> byName;
    private final BudgetCounters counters;

    public BudgetStages(ToolCatalog catalog, Map<String, Budget> pools, BudgetCounters counters) {
        this.counters = counters;
        this.byName = new TreeMap<>(pools);
        for (CatalogEntry entry : catalog.entries()) {
            Budget own = entry.settings().get(ToolSettings.BUDGET).orElse(null);
            ToolSettings.PoolUse shared =
                    entry.settings().get(ToolSettings.POOL).orElse(null);
            if (own != null) {
                if (byName.put(entry.name(), own) != null) {
                    throw new ConfigException(
                            "pools." + entry.name(),
                            "The pool \"" + entry.name()
                                    + "\" has the name of a tool with a budget of its own. Rename the pool.");
                }
                uses.put(entry.name(), new Use(entry.name(), own, false));
            } else if (shared != null) {
                Budget pool = pools.get(shared.pool());
                if (pool == null) {
                    throw new ConfigException(
                            "tools." + entry.name() + ".budget.pool",
                            "There is no pool \"" + shared.pool() + "\"."
                                    + Spelling.suggestion(shared.pool(), pools.keySet()));
                }
                uses.put(entry.name(), new Use(shared.pool(), pool, shared.exempt()));
            }
        }
    }

    /** Every budget, by the name of its pool or tool. */
    public Map<String, Budget> byName() {
        return Collections.unmodifiableMap(byName);
    }

    /** Refuses a call whose budget is spent, and takes nothing. */
    public ToolResult check(Exchange exchange, Stage.Next next) {
        Use use = uses.get(exchange.call().tool());
        if (use != null
                && !use.exempt()
                && use.status(counters.peek(use.key(exchange.call()))).remaining() == 0) {
            return refuse(exchange, use);
        }
        return next.proceed(exchange);
    }

    /** Takes one call, and gives it back if a later stage or the tool refuses. */
    public ToolResult draw(Exchange exchange, Stage.Next next) {
        Use use = uses.get(exchange.call().tool());
        if (use == null || use.exempt()) {
            return next.proceed(exchange);
        }
        Optional<BudgetCounters.Count> drawn = counters.draw(use.key(exchange.call()), use.budget());
        if (drawn.isEmpty()) {
            return refuse(exchange, use);
        }
        ToolResult result = next.proceed(exchange);
        if (result.error()
                .filter(code -> code.isRefusal()
                        || (code == ErrorCode.CANCELLED && exchange.toolRun().isEmpty()))
                .isPresent()) {
            counters.refund(drawn.get());
        } else {
            exchange.state(TALLY).status = use.status(drawn.get());
        }
        return result;
    }

    /** Adds the reminders. It stands outside policy and approval, so that their refusals show the count too. */
    public ToolResult remind(Exchange exchange, Stage.Next next) {
        ToolResult result = next.proceed(exchange);
        Tally tally = exchange.state(TALLY);
        ErrorCode error = result.error().orElse(null);
        Use use = uses.get(exchange.call().tool());
        if (use != null && error != ErrorCode.STORE_UNAVAILABLE) {
            // Nested calls may have drawn on the same pool since this call did.
            boolean stale = tally.reminders.remove(use.name()) != null;
            Budget.Status status =
                    tally.status == null || stale ? use.status(counters.peek(use.key(exchange.call()))) : tally.status;
            String reminder = describe(use, status);
            Exchange parent = exchange.parent();
            if (parent != null) {
                parent.state(TALLY).reminders.put(use.name(), reminder);
            }
            if (error != ErrorCode.BUDGET_EXHAUSTED) {
                tally.reminders.put(use.name(), reminder);
            }
        }
        for (String reminder : List.copyOf(tally.reminders.values())) {
            result = reminder.isEmpty() ? result : result.withNote(reminder);
        }
        return result;
    }

    private ToolResult refuse(Exchange exchange, Use use) {
        BudgetCounters.Key key = use.key(exchange.call());
        use.budget().window().ifPresent(window -> counters.openWindow(key, window));
        Budget.Status found = use.status(counters.peek(key));
        // A refund may have come in since the draw failed; the refusal must still read as one.
        Budget.Status spent =
                new Budget.Status(found.name(), Math.max(found.used(), found.limit()), found.limit(), found.renewsAt());
        exchange.state(TALLY).status = spent;
        return ToolResult.error(ErrorCode.BUDGET_EXHAUSTED, describe(use, spent));
    }

    private static String describe(Use use, Budget.Status status) {
        if (status.remaining() > 0) {
            return use.budget().describe(status);
        }
        String text = use.exempt()
                ? status.name() + ": " + status.used() + "/" + status.limit()
                        + " calls used, 0 remaining. This tool does not draw on it."
                : use.budget().describe(status);
        return text
                + status.renewsAt()
                        .map(time -> " It renews at " + time.plusMillis(999).truncatedTo(ChronoUnit.SECONDS) + ".")
                        .orElse("");
    }
}
