package dev.tollgate.server.internal.cli;

import dev.tollgate.ConfigException;
import dev.tollgate.Decision;
import dev.tollgate.gate.Approvals;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Lists, approves and denies waiting calls.", synopsisSubcommandLabel = "COMMAND")
final class ApprovalsCommand {
    private final RootCommand root;

    ApprovalsCommand(RootCommand root) {
        this.root = root;
    }

    @Command(description = "Lists the calls that wait for a decision.")
    void list(@Option(names = "--json", description = "Prints JSON Lines.") boolean json) {
        root.operate(operator -> {
            List<Approvals.Request> waiting = operator.approvals().pending();
            root.terminal.rows(
                    waiting.stream()
                            .map(request -> json ? request.asJson() : row(request))
                            .toList(),
                    json,
                    "No call is waiting.",
                    "id",
                    "principal",
                    "tool",
                    "expires",
                    "reason",
                    "arguments");
            if (!json) {
                waiting.stream().filter(request -> !request.preview().isEmpty()).forEach(this::explain);
            }
        });
    }

    private static Map<String, Object> row(Approvals.Request request) {
        Map<String, Object> row = request.asJson();
        if (!request.preview().isEmpty()
                && Json.asObject(request.preview().get("further_arguments")).isEmpty()) {
            row.put("arguments", "(a write, shown below)");
        }
        return row;
    }

    private void explain(Approvals.Request request) {
        Terminal terminal = root.terminal;
        terminal.line("\n" + request.id() + ": " + Texts.visible(Json.string(request.preview(), "summary")));
        terminal.line("\n" + Json.string(request.preview(), "sql").indent(4).stripTrailing());
        Map<String, Object> sample = Json.asObject(request.preview().get("sample"));
        if (!sample.isEmpty()) {
            terminal.line("\n  Some of the rows:");
            terminal.table(
                    "    ",
                    Stream.concat(Stream.of(sample.get("columns")), Json.asList(sample.get("rows")).stream())
                            .map(Json::asList)
                            .toList());
        }
    }

    @Command(description = "Lets a call run, once.")
    void approve(
            @Parameters(paramLabel = "ID") String id,
            @Option(names = "--arguments", paramLabel = "JSON", description = "Runs it with these arguments instead.")
                    @Nullable
                    String arguments,
            @Option(names = "--result", paramLabel = "JSON_OR_TEXT", description = "The result of an external tool.")
                    @Nullable
                    String result,
            @Option(names = "--reason", paramLabel = "TEXT", defaultValue = "", description = "Why, for the receipt.")
                    String reason) {
        if (arguments != null && result != null) {
            throw new ConfigException("Give --arguments or --result, not both.");
        }
        Decision decision = result == null
                ? new Decision.Approve(operator())
                : new Decision.Answer(operator(), Json.parseOrText(result));
        decide(
                id,
                arguments == null
                        ? decision
                        : new Decision.ApproveChanged(operator(), ToolCommands.object("--arguments", arguments)),
                reason,
                "Approved");
    }

    @Command(description = "Refuses a call.")
    void deny(
            @Parameters(paramLabel = "ID") String id,
            @Option(names = "--reason", paramLabel = "TEXT", defaultValue = "", description = "What the agent is told.")
                    String reason) {
        decide(id, new Decision.Deny(operator(), reason), "", "Denied");
    }

    private void decide(String id, Decision decision, String reason, String done) {
        root.operate(operator -> operator.approvals().decide(id, decision, reason));
        root.terminal.line(done + " " + id + "."
                + (decision instanceof Decision.ApproveChanged
                        ? " The new arguments must still pass the rules when the call runs."
                        : ""));
    }

    private static String operator() {
        return "cli:" + System.getProperty("user.name");
    }
}
