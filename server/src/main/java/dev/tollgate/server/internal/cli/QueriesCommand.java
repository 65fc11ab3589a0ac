package dev.tollgate.server.internal.cli;

import dev.tollgate.ConfigException;
import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.semantic.internal.SemanticTools;
import dev.tollgate.semantic.internal.context.QueryMemory;
import dev.tollgate.semantic.internal.project.Knowledge;
import dev.tollgate.semantic.internal.project.PairFiles;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Manages the queries that agents stored in a semantic toolset.",
        synopsisSubcommandLabel = "COMMAND")
final class QueriesCommand {
    private final RootCommand root;

    static final class Choice {
        @Option(names = "--toolset", paramLabel = "NAME", defaultValue = "", description = "If the config has several.")
        String toolset = "";
    }

    QueriesCommand(RootCommand root) {
        this.root = root;
    }

    @Command(description = "Lists them, oldest first.")
    void list(@Mixin Choice choice, @Option(names = "--json", description = "Prints JSON Lines.") boolean json) {
        with(
                choice,
                memory -> root.terminal.rows(
                        memory.list().entrySet().stream()
                                .map(entry -> Json.object(
                                        "id",
                                        entry.getKey(),
                                        "question",
                                        entry.getValue().question(),
                                        "sql",
                                        entry.getValue().sql()))
                                .toList(),
                        json,
                        "No query is stored.",
                        "id",
                        "question",
                        "sql"));
    }

    @Command(description = "Deletes some.")
    void delete(
            @Mixin Choice choice,
            @Parameters(paramLabel = "ID", arity = "1..*", description = "As list gives it.") List<String> ids) {
        with(choice, memory -> memory.delete(ids));
        root.terminal.line("Deleted " + Set.copyOf(ids).size() + ".");
    }

    @Command(description = "Prints them as Wren's queries.yml.")
    void export(@Mixin Choice choice) {
        with(
                choice,
                memory -> root.terminal.line(
                        PairFiles.write(memory.list().values()).strip()));
    }

    @Command(name = "import", description = "Stores those of Wren's files, and skips the questions that are known.")
    void load(
            @Mixin Choice choice,
            @Parameters(paramLabel = "PATH", description = "A queries.yml, a Markdown file, or a folder of those.")
                    Path path,
            @Option(names = "--replace", description = "Replaces the SQL of a stored question.") boolean replace) {
        List<Knowledge.Pair> pairs =
                PairFiles.read(root.sources().workingDirectory().resolve(path));
        with(choice, memory -> {
            int stored = memory.storeAll(pairs, replace);
            root.terminal.line(
                    "Stored " + stored + ", and skipped " + (pairs.size() - stored) + " whose question is known.");
        });
    }

    private void with(Choice choice, Consumer<QueryMemory> action) {
        Map<String, Toolset> toolsets = new LinkedHashMap<>();
        try (Gate unused = root.config().gate(Gate.builder(), toolsets)) {
            toolsets.values().removeIf(toolset -> !(toolset instanceof SemanticTools));
            String name = choice.toolset.isEmpty() && toolsets.size() == 1
                    ? toolsets.keySet().iterator().next()
                    : choice.toolset;
            if (!(toolsets.get(name) instanceof SemanticTools tools)) {
                throw new ConfigException(
                        toolsets.isEmpty()
                                ? "The config has no semantic toolset. Give --config FILE."
                                : "Give --toolset with one of: " + String.join(", ", toolsets.keySet()) + ".");
            }
            action.accept(tools.memory());
        }
    }
}
