package dev.tollgate.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.Operator;
import java.math.BigDecimal;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Lists and resets budget counts.", synopsisSubcommandLabel = "COMMAND")
final class BudgetsCommand {
    private final RootCommand root;

    static final class Selection {
        @Parameters(arity = "0..1", paramLabel = "NAME", defaultValue = "", description = "A tool or a pool.")
        String name = "";

        @Option(names = "--principal", paramLabel = "NAME", defaultValue = "", description = "Only this principal's.")
        String principal = "";
    }

    BudgetsCommand(RootCommand root) {
        this.root = root;
    }

    @Command(description = "Lists the counts in force; --run narrows them.")
    void list(@Mixin Selection selection, @Option(names = "--json", description = "Prints JSON Lines.") boolean json) {
        try (Operator operator = root.config().located(root.config().rules(Gate.builder())::buildOperator)) {
            root.terminal.rows(
                    operator.budgets().counts(selection.name, selection.principal, run()).stream()
                            .map(count -> {
                                Map<String, Object> row = count.asJson();
                                operator.budgets()
                                        .named(count.name())
                                        .ifPresent(budget -> row.put(
                                                "limit", budget.amount().orElse(BigDecimal.valueOf(budget.limit()))));
                                return row;
                            })
                            .toList(),
                    json,
                    "No budget has been drawn on.",
                    "name",
                    "used",
                    "limit",
                    "principal",
                    "run",
                    "renews");
        }
    }

    @Command(description = "Sets counts to zero; --run narrows them.")
    void reset(@Mixin Selection selection, @Option(names = "--all", description = "Every count.") boolean all) {
        if (all != (selection.name + selection.principal + run()).isEmpty()) {
            throw new ConfigException("Say what to reset: a name, --principal or --run; or else --all.");
        }
        root.operate(operator -> {
            int counts = operator.budgets().reset(selection.name, selection.principal, run());
            if (counts == 0 && !all) {
                throw new IllegalArgumentException("No count matches. See them with: tollgate budgets list");
            }
            root.terminal.line("Reset " + counts + (counts == 1 ? " count." : " counts."));
        });
    }

    private String run() {
        return requireNonNullElse(root.run, "");
    }
}
