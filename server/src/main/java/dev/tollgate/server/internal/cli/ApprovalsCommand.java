package dev.tollgate.server.internal.cli;

import dev.tollgate.ConfigException;
import dev.tollgate.Decision;
import dev.tollgate.internal.approval.ApprovalQueue;
import dev.tollgate.internal.json.Json;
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
        root.withRecords(records -> root.terminal.rows(
                records.approvals().pending().stream()
                        .map(ApprovalQueue.Request::asJson)
                        .toList(),
                json,
                "No call is waiting.",
                "id",
                "principal",
                "tool",
                "expires",
                "reason",
                "arguments"));
    }

    @Command(description = "Lets a call run, once.")
    void approve(
            @Parameters(paramLabel = "ID") String id,
            @Option(names = "--arguments", paramLabel = "JSON", description = "Runs it with these arguments instead.")
                    @Nullable
                    String arguments,
            @Option(names = "--result", paramLabel = "JSON_OR_TEXT", description = "The result of an external tool.")
                    @Nullable
                    String result) {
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
                "Approved");
    }

    @Command(description = "Refuses a call.")
    void deny(
            @Parameters(paramLabel = "ID") String id,
            @Option(names = "--reason", paramLabel = "TEXT", defaultValue = "", description = "What the agent is told.")
                    String reason) {
        decide(id, new Decision.Deny(operator(), reason), "Denied");
    }

    private void decide(String id, Decision decision, String done) {
        root.withRecords(records -> records.approvals().decide(id, decision));
        root.terminal.line(done + " " + id + "."
                + (decision instanceof Decision.ApproveChanged
                        ? " The new arguments must still pass the rules when the call runs."
                        : ""));
    }

    private static String operator() {
        return "cli:" + System.getProperty("user.name");
    }
}
