package dev.tollgate.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.gate.Labels;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Lists and clears the labels that callers have been given.", synopsisSubcommandLabel = "COMMAND")
final class LabelsCommand {
    private final RootCommand root;

    static final class Selection {
        @Parameters(arity = "0..1", paramLabel = "LABEL", defaultValue = "", description = "A label's name.")
        String label = "";

        @Option(names = "--principal", paramLabel = "NAME", defaultValue = "", description = "Only this principal's.")
        String principal = "";
    }

    LabelsCommand(RootCommand root) {
        this.root = root;
    }

    @Command(description = "Lists the labels in force, each with the call that brought it; --run narrows them.")
    void list(@Mixin Selection selection, @Option(names = "--json", description = "Prints JSON Lines.") boolean json) {
        root.operate(operator -> root.terminal.rows(
                operator.labels().list(selection.label, selection.principal, run()).stream()
                        .map(Labels.Given::asJson)
                        .toList(),
                json,
                "No caller has a label.",
                "label",
                "principal",
                "run",
                "tool",
                "call",
                "lapses"));
    }

    @Command(description = "Takes labels away; --run narrows them.")
    void clear(
            @Mixin Selection selection,
            @Option(names = "--all", description = "Every label of everyone.") boolean all) {
        if (all != (selection.label + selection.principal + run()).isEmpty()) {
            throw new ConfigException("Say what to clear: a label, --principal or --run; or else --all.");
        }
        root.operate(operator -> {
            int cleared = operator.labels().clear(selection.label, selection.principal, run());
            if (cleared == 0 && !all) {
                throw new IllegalArgumentException("No label matches. See them with: tollgate labels list");
            }
            root.terminal.line("Cleared " + cleared + (cleared == 1 ? " label." : " labels."));
        });
    }

    private String run() {
        return requireNonNullElse(root.run, "");
    }
}
