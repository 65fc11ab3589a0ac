package dev.tollgate.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.gate.Operator;
import dev.tollgate.gate.Receipts;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Moments;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Lists, exports, verifies and prunes receipts.", synopsisSubcommandLabel = "COMMAND")
final class ReceiptsCommand {
    private static final int MAX_WHY_LENGTH = 160;

    private final RootCommand root;

    ReceiptsCommand(RootCommand root) {
        this.root = root;
    }

    @Command(description = "Lists the latest receipts, oldest first; --run narrows them.")
    void list(
            @Option(names = "--limit", paramLabel = "N", defaultValue = "50", description = "Default: 50.") int limit,
            @Option(
                            names = "--principal",
                            paramLabel = "NAME",
                            defaultValue = "",
                            description = "Only this principal's.")
                    String principal,
            @Option(names = "--tool", paramLabel = "NAME", defaultValue = "", description = "Only this tool's.")
                    String tool,
            @Option(
                            names = "--outcome",
                            paramLabel = "CODE",
                            defaultValue = "",
                            description = "Such as ok, denied, or failed for any error.")
                    String outcome,
            @Option(
                            names = "--since",
                            paramLabel = "WHEN",
                            description = "A day (2026-03-17, tuesday), a time, or an age (36h).")
                    @Nullable
                    String since,
            @Option(names = "--until", paramLabel = "WHEN", description = "The same forms. A day is included.")
                    @Nullable
                    String until,
            @Option(names = "--json", description = "Prints JSON Lines.") boolean json) {
        Clock clock = Clock.system(ZoneId.systemDefault());
        Receipts.Filter filter;
        try {
            filter = Receipts.Filter.ALL
                    .principal(principal)
                    .run(requireNonNullElse(root.run, ""))
                    .tool(tool)
                    .outcome(outcome);
            filter = since == null ? filter : filter.since(Moments.start(since, clock));
            filter = until == null ? filter : filter.until(Moments.end(until, clock));
        } catch (IllegalArgumentException e) {
            throw new ConfigException(Texts.reason(e));
        }
        try (Operator operator = root.config().operator()) {
            // Requests that have expired get their receipts by this.
            operator.approvals().pending();
            List<Map<String, Object>> found = new ArrayList<>(operator.receipts()
                    .latest(filter, Math.max(0, Math.min(limit, Integer.MAX_VALUE - 1)) + 1));
            if (found.size() > limit) {
                found.remove(found.size() - 1);
                if (since != null) {
                    System.err.println("Older receipts match too. Raise --limit, which is " + limit + ", to see them.");
                }
            }
            Collections.reverse(found);
            root.terminal.rows(
                    json ? found : found.stream().map(ReceiptsCommand::withWhy).toList(),
                    json,
                    "There are no such receipts.",
                    "sequence",
                    "time",
                    "id",
                    "principal",
                    "tool",
                    "outcome",
                    "rule",
                    "approver",
                    "rows",
                    "why");
        }
    }

    private static Map<String, Object> withWhy(Map<String, Object> receipt) {
        Map<String, Object> row = Json.object(
                "rows",
                receipt.get("rows_affected"),
                "why",
                Texts.cut(Json.string(receipt, "error") + Json.string(receipt, "reason"), MAX_WHY_LENGTH));
        row.putAll(receipt);
        return row;
    }

    @Command(description = "Writes every receipt as JSON Lines, and a checkpoint last.")
    void export(
            @Parameters(arity = "0..1", paramLabel = "FILE", description = "A new file. Default: standard output.")
                    @Nullable
                    Path file)
            throws IOException {
        if (file != null && Files.exists(file)) {
            throw new IOException(file + " exists, and may be the only copy of pruned receipts. Choose another name.");
        }
        try (PrintWriter out = file == null
                ? root.terminal.writer()
                : new PrintWriter(Files.newBufferedWriter(file, StandardOpenOption.CREATE_NEW))) {
            root.operate(operator ->
                    operator.receipts().export(line -> out.append(line).append('\n')));
            if (out.checkError()) {
                throw new IOException("The export could not be written whole. Is the disk full?");
            }
        }
    }

    @Command(description = "Checks the store's receipts, or an export. Exits with 1 if the chain is broken.")
    int verify(
            @Parameters(arity = "0..1", paramLabel = "FILE", description = "An export. Default: the store.") @Nullable
                    Path file,
            @Option(
                            names = "--public-key",
                            paramLabel = "PEM_FILE",
                            description = "A key to trust. Default: this installation's.")
                    @Nullable
                    List<Path> keys,
            @Option(
                            names = "--checkpoint",
                            paramLabel = "FILE",
                            description = "A checkpoint that the chain must pass through.")
                    @Nullable
                    Path checkpoint)
            throws IOException {
        List<Path> trusted = requireNonNullElse(keys, List.of());
        Receipts.Verification found;
        if (file != null && !trusted.isEmpty()) {
            found = Receipts.verifyExport(file, trusted, checkpoint);
        } else {
            try (Operator operator = root.config().operator()) {
                found = operator.receipts().verify(file, trusted, checkpoint);
            }
        }
        root.terminal.line((found.holds() ? "" : "Not verified. ") + found.message());
        return found.holds() ? 0 : 1;
    }

    @Command(description = "Prints a signed statement of where the chain ends now. Keep it elsewhere.")
    void checkpoint() {
        root.operate(operator -> root.terminal.line(operator.receipts().checkpoint()));
    }

    @Command(name = "public-key", description = "Prints the key that checks this installation's receipts.")
    void publicKey() {
        root.operate(
                operator -> root.terminal.writer().print(operator.receipts().publicKey()));
    }

    @Command(description = "Deletes old receipts, and keeps the rest verifiable.")
    void prune(
            @Option(names = "--older-than", paramLabel = "DURATION", required = true, description = "Such as 90d.")
                    String age) {
        Instant before = Instant.now().minus(Durations.parse(age));
        root.operate(
                operator -> root.terminal.line("Pruned " + operator.receipts().prune(before) + " receipts."));
    }
}
