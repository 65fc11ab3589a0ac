package dev.tollgate.internal.budget;

import dev.tollgate.Budget;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The stages that check, draw on and remind of budgets. */
public final class BudgetStages {
    /** What a call knows of budgets: its own count, and the latest reminder of each budget that nested calls used. */
    private static final class Tally {
        Budget.@Nullable Balance status;
        final Map<String, String> reminders = Collections.synchronizedMap(new LinkedHashMap<>(2));
    }

    private static final Exchange.Key<Tally> TALLY = new Exchange.Key<>(Tally::new);

    private final Map<String, BudgetUse> uses;
    private final Map<String, Budget> byName;
    private final BudgetCounters counters;

    public BudgetStages(ToolCatalog catalog, Map<String, Budget> pools, BudgetCounters counters) {
        this.counters = counters;
        this.byName = new TreeMap<>(pools);
        this.uses = BudgetUse.byTool(catalog, pools);
        uses.values().forEach(use -> byName.put(use.name(), use.budget()));
    }

    public boolean hasCosts() {
        return uses.values().stream().anyMatch(BudgetUse::sumsCosts);
    }

    /** Every budget, by the name of its pool or tool. */
    public Map<String, Budget> byName() {
        return Collections.unmodifiableMap(byName);
    }

    /** Refuses a call that its budget has no room for, and takes nothing. */
    public ToolResult check(Exchange exchange, Stage.Next next) {
        BudgetUse use = uses.get(exchange.call().tool());
        if (use == null || use.exempt()) {
            return next.proceed(exchange);
        }
        BigDecimal cost = use.cost() == null ? BigDecimal.ONE : use.cost().of(exchange.preparation());
        if (peek(exchange, use).remaining().compareTo(cost) < 0) {
            return use.sumsCosts() ? refuseCost(exchange, use, cost) : refuse(exchange, use);
        }
        return next.proceed(exchange);
    }

    /** Takes a call's cost, and gives it back after a refusal. No later stage may change the arguments. */
    public ToolResult charge(Exchange exchange, Stage.Next next) {
        BudgetUse use = uses.get(exchange.call().tool());
        if (use == null || use.cost() == null) {
            return next.proceed(exchange);
        }
        BigDecimal cost = use.cost().of(exchange.preparation());
        if (cost.signum() == 0) {
            return next.proceed(exchange);
        }
        Optional<BudgetSums.Charge> charge = counters.sums().charge(use.key(exchange.call()), use.budget(), cost);
        if (charge.isEmpty()) {
            return refuseCost(exchange, use, cost);
        }
        ToolResult result = next.proceed(exchange);
        if (didNothing(exchange, result)) {
            counters.sums().refund(charge.get());
        } else {
            exchange.state(TALLY).status = use.status(charge.get().count());
        }
        return result;
    }

    /** Takes one call, and gives it back if a later stage or the tool refuses. */
    public ToolResult draw(Exchange exchange, Stage.Next next) {
        BudgetUse use = uses.get(exchange.call().tool());
        if (use == null || use.exempt() || use.sumsCosts()) {
            return next.proceed(exchange);
        }
        Optional<BudgetCounters.Count> drawn = counters.draw(use.key(exchange.call()), use.budget());
        if (drawn.isEmpty()) {
            return refuse(exchange, use);
        }
        ToolResult result = next.proceed(exchange);
        if (didNothing(exchange, result)) {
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
        BudgetUse use = uses.get(exchange.call().tool());
        if (use != null && error != ErrorCode.STORE_UNAVAILABLE) {
            // Nested calls may have drawn on the same pool since this call did.
            boolean stale = tally.reminders.remove(use.name()) != null;
            Budget.Balance status = tally.status == null || stale ? peek(exchange, use) : tally.status;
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

    private ToolResult refuse(Exchange exchange, BudgetUse use) {
        BudgetCounters.Key key = use.key(exchange.call());
        use.budget().window().ifPresent(window -> counters.openWindow(key, window));
        Budget.Balance found = use.status(counters.peek(key));
        // A refund may have come in since the draw failed; the refusal must still read as one.
        Budget.Balance spent =
                new Budget.Balance(found.name(), found.used().max(found.limit()), found.limit(), found.renewsAt());
        exchange.state(TALLY).status = spent;
        return ToolResult.error(ErrorCode.BUDGET_EXHAUSTED, describe(use, spent));
    }

    private ToolResult refuseCost(Exchange exchange, BudgetUse use, BigDecimal cost) {
        use.budget().window().ifPresent(window -> counters.sums().openWindow(use.key(exchange.call()), window));
        Budget.Balance status = peek(exchange, use);
        exchange.state(TALLY).status = status;
        return ToolResult.error(
                ErrorCode.BUDGET_EXHAUSTED,
                status.remaining().signum() == 0
                        ? describe(use, status)
                        : use.name() + ": this call costs " + cost.toPlainString() + ", but only "
                                + status.remaining().toPlainString() + " of "
                                + status.limit().toPlainString() + " remains. Nothing was done."
                                + renewal(status) + " Tell the user if the task needs more.");
    }

    private Budget.Balance peek(Exchange exchange, BudgetUse use) {
        BudgetCounters.Key key = use.key(exchange.call());
        return use.status(use.sumsCosts() ? counters.sums().peek(key) : counters.peek(key));
    }

    private static boolean didNothing(Exchange exchange, ToolResult result) {
        return result.error()
                .filter(code -> code.isRefusal()
                        || (code == ErrorCode.CANCELLED && exchange.toolRun().isEmpty()))
                .isPresent();
    }

    private static String describe(BudgetUse use, Budget.Balance status) {
        if (status.remaining().signum() > 0) {
            return use.budget().describeBalance(status);
        }
        String text = use.exempt()
                ? status.name() + ": " + status.used().toPlainString() + "/"
                        + status.limit().toPlainString() + (use.sumsCosts() ? " spent" : " calls used")
                        + ", 0 remaining. This tool does not draw on it."
                : use.budget().describeBalance(status);
        return text + renewal(status);
    }

    private static String renewal(Budget.Balance status) {
        return status.renewsAt()
                .map(time -> " It renews at " + time.plusMillis(999).truncatedTo(ChronoUnit.SECONDS) + ".")
                .orElse("");
    }
}
