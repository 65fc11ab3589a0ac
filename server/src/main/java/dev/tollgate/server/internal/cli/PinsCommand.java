package dev.tollgate.server.internal.cli;

import dev.tollgate.gate.Pins;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Shows and accepts changes to other MCP servers' tools.", synopsisSubcommandLabel = "COMMAND")
final class PinsCommand {
    private final RootCommand root;

    PinsCommand(RootCommand root) {
        this.root = root;
    }

    @Command(description = "Lists the tools that are held, each with what has changed.")
    void list(@Option(names = "--json", description = "Prints JSON Lines.") boolean json) {
        root.operate(operator -> {
            List<Pins.Change> changes = operator.pins().changes();
            if (json) {
                changes.forEach(change -> root.terminal.line(Json.write(change)));
            } else if (changes.isEmpty()) {
                root.terminal.line("No tool is held.");
            } else {
                changes.forEach(change -> root.terminal.line(name(change) + " has changed:\n"
                        + root.terminal
                                .secrets()
                                .hide(String.join("\n", change.difference()))
                                .indent(2)
                        + "To accept this: tollgate pins accept " + change.id() + "\n"));
            }
        });
    }

    @Command(description = "Pins a tool's new definition, so that models see it and can call it again.")
    void accept(@Parameters(paramLabel = "ID", description = "As list prints it.") String id) {
        root.operate(operator -> root.terminal.line(
                "Accepted the change to " + name(operator.pins().accept(id)) + "."));
    }

    private static String name(Pins.Change change) {
        return Texts.visible(change.tool() + " of the toolset " + change.toolset());
    }
}
