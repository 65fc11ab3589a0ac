package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Budget;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A budget: of a pool, of a tool, or a tool's draw on a pool. */
record BudgetConfig(
        @Description("The number of calls or, with a cost, the amount.") @Shorthand @Nullable
        BigDecimal limit,

        @Description("A CEL expression, such as args.amount, that is summed instead of counting calls.") @Nullable
        String cost,

        @Description("Who shares one count. Default: run.") Budget.@Nullable Scope scope,

        @Description("Renews the budget this long after its first call.") @Nullable
        Duration per,

        @Description("Stays silent until at most this much remains.") @Nullable
        BigDecimal threshold,

        @Description("The reminder, with {name}, {used}, {limit} and {remaining}.") @Nullable
        String reminder,

        @Description("The text at zero, with the same placeholders.") @Nullable
        String exhausted,

        @Description("The pool that this tool draws on, instead of a limit of its own.") @Nullable
        String pool,

        @Description("Shows the pool without drawing on it.") @Nullable
        Boolean exempt) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");
    private static final List<String> PLACEHOLDERS = List.of("name", "used", "limit", "remaining");

    BudgetConfig {
        if (pool != null
                && Stream.of(limit, scope, per, threshold, reminder, exhausted).anyMatch(Objects::nonNull)) {
            throw new ConfigException(
                    "A budget that names a pool takes only \"cost\" or \"exempt\". Set the rest on the pool.");
        }
        if (cost != null && (cost.isBlank() || Boolean.TRUE.equals(exempt))) {
            throw new ConfigException(
                    "cost", cost.isBlank() ? "A cost cannot be empty." : "An exempt tool has no cost.");
        }
        if (pool == null && (limit == null || exempt != null)) {
            throw new ConfigException(
                    limit == null ? "A budget needs a limit or a pool." : "\"exempt\" goes with a pool.");
        }
    }

    /** Unlike a pool, a tool's own budget can get a cost from nowhere else. */
    Budget toOwnBudget() {
        Budget budget = toBudget();
        if (cost == null && budget.amount().isPresent()) {
            throw new ConfigException(
                    "limit", "\"" + limit + "\" is not a whole number of calls. For an amount, add a cost.");
        }
        return budget;
    }

    Budget toBudget() {
        if (limit == null) {
            throw new ConfigException("A pool needs a limit of its own.");
        }
        Budget budget = Budget.ofAmount(limit);
        if (cost != null) {
            budget = budget.cost(cost);
        } else if (limit.compareTo(BigDecimal.valueOf(budget.limit())) == 0) {
            budget = Budget.of(budget.limit());
        }
        budget = budget.scope(requireNonNullElse(scope, Budget.Scope.RUN));
        budget = threshold == null ? budget : budget.threshold(threshold);
        budget = per == null ? budget : budget.per(per);
        budget = reminder == null ? budget : budget.balanceReminder(template("reminder", reminder));
        return exhausted == null ? budget : budget.balanceExhausted(template("exhausted", exhausted));
    }

    private static Function<Budget.Balance, String> template(String key, String text) {
        PLACEHOLDER
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .filter(name -> !PLACEHOLDERS.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new ConfigException(
                            key, "{" + name + "} is not one of {name}, {used}, {limit} and {remaining}.");
                });
        return status -> text.replace("{used}", status.used().toPlainString())
                .replace("{limit}", status.limit().toPlainString())
                .replace("{remaining}", status.remaining().toPlainString())
                .replace("{name}", status.name());
    }
}
