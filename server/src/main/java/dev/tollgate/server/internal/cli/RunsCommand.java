package dev.tollgate.server.internal.cli;

import dev.tollgate.gate.Budgets;
import dev.tollgate.gate.Runs;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

@Command(description = "Lists, shows, exports, draws and deletes runs.", synopsisSubcommandLabel = "COMMAND")
final class RunsCommand {
    private static final int MAX_HISTORY = 1000;
    private static final int EXCERPT_LENGTH = 200;

    enum Format {
        MERMAID,
        HTML
    }

    @Option(names = "--principal", paramLabel = "NAME", scope = ScopeType.INHERIT, description = "Whose runs.")
    String principal = "";

    private final RootCommand root;

    RunsCommand(RootCommand root) {
        this.root = root;
    }

    @Command(description = "Lists the latest runs.")
    void list(
            @Option(names = "--limit", paramLabel = "N", defaultValue = "50", description = "Default: 50.") int limit,
            @Option(names = "--json", description = "Prints JSON Lines.") boolean json) {
        root.operate(operator -> root.terminal.rows(
                operator.runs().list(principal, limit).stream()
                        .map(Runs.Run::asJson)
                        .toList(),
                json,
                "There are no runs.",
                "id",
                "principal",
                "started",
                "last_seen",
                "errors",
                "metadata"));
    }

    @Command(description = "Shows a run's metadata, budgets, latest calls and kept results.")
    void show(
            @Parameters(paramLabel = "ID") String id,
            @Option(names = "--json", description = "Prints one JSON object.") boolean json) {
        root.operate(operator -> {
            Runs.Run run = operator.runs().get(principal, id);
            List<Map<String, Object>> budgets = operator.budgets().counts("", run.principal(), id).stream()
                    .map(Budgets.Count::asJson)
                    .toList();
            List<Map<String, Object>> calls = new ArrayList<>(run.calls(MAX_HISTORY));
            Collections.reverse(calls);
            List<Map<String, Object>> history =
                    run.history().stream().map(call -> withExcerpt(run, call)).toList();
            Map<String, Object> whole = run.asJson();
            if (json) {
                whole.putAll(Json.object(
                        "budgets",
                        budgets,
                        "calls",
                        calls,
                        "citations",
                        run.citations(),
                        "history",
                        history.isEmpty() ? null : history));
            }
            root.terminal.rows(
                    List.of(whole), json, "", "id", "principal", "started", "last_seen", "errors", "metadata");
            if (!json) {
                root.terminal.writer().println();
                root.terminal.rows(budgets, false, "It has drawn on no budget of its own.", "name", "used", "renews");
                root.terminal.writer().println();
                root.terminal.rows(
                        calls, false, "It has no receipts.", "time", "tool", "outcome", "citation", "arguments");
                if (!history.isEmpty()) {
                    root.terminal.writer().println();
                    root.terminal.rows(history, false, "", "id", "tool", "outcome", "bytes", "excerpt");
                }
            }
        });
    }

    private static Map<String, Object> withExcerpt(Runs.Run run, Map<String, Object> call) {
        Map<String, Object> shown = new LinkedHashMap<>(call);
        run.keptCall(Json.string(call, "id"))
                .flatMap(kept -> Json.asList(Json.asObject(kept.get("result")).get("content")).stream()
                        .findFirst())
                .ifPresent(block ->
                        shown.put("excerpt", Texts.cut(Json.string(Json.asObject(block), "text"), EXCERPT_LENGTH)));
        return shown;
    }

    @Command(description = "Prints a run's kept calls with their whole results, as JSON Lines.")
    void export(@Parameters(paramLabel = "ID") String id) {
        root.operate(operator -> {
            Runs.Run run = operator.runs().get(principal, id);
            List<Map<String, Object>> history = run.history();
            if (history.isEmpty()) {
                throw new IllegalArgumentException(
                        "The run has no kept results. They are too old, or runs.keep_results was off.");
            }
            history.forEach(call -> run.keptCall(Json.string(call, "id"))
                    .ifPresent(kept -> root.terminal.rows(List.of(kept), true, "")));
        });
    }

    @Command(description = "Prints a run's citation graph.")
    void graph(
            @Parameters(paramLabel = "ID") String id,
            @Option(
                            names = "--format",
                            paramLabel = "FORMAT",
                            defaultValue = "mermaid",
                            description = "mermaid (default) or html.")
                    Format format) {
        root.operate(operator -> {
            Runs.Run run = operator.runs().get(principal, id);
            root.terminal.writer().print(format == Format.HTML ? run.graphAsHtml() : run.graphAsMermaid());
        });
    }

    @Command(description = "Deletes a run with its counts, citations and kept results. Its receipts stay.")
    void delete(@Parameters(paramLabel = "ID") String id) {
        root.operate(operator -> operator.runs().get(principal, id).delete());
        root.terminal.line("Deleted the run " + id + ".");
    }
}
