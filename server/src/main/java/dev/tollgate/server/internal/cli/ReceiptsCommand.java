package dev.tollgate.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.ChainVerifier;
import dev.tollgate.internal.receipt.PublicKey;
import dev.tollgate.internal.receipt.ReceiptFilter;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Moments;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.text.Texts;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Reader;
import java.nio.charset.Charset;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Lists, exports, verifies and prunes receipts.", synopsisSubcommandLabel = "COMMAND")
final class ReceiptsCommand {
    /** Several times the largest receipt. */
    private static final int MAX_LINE_LENGTH = 8 << 20;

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
        ReceiptFilter filter;
        try {
            filter = new ReceiptFilter(
                    principal,
                    requireNonNullElse(root.run, ""),
                    tool,
                    outcome,
                    since == null ? Instant.EPOCH : Moments.start(since, clock),
                    until == null ? ReceiptFilter.END_OF_TIME : Moments.end(until, clock));
        } catch (IllegalArgumentException e) {
            throw new ConfigException(Texts.reason(e));
        }
        root.withRecords(records -> {
            records.approvals().expire();
            List<Map<String, Object>> found = new ArrayList<>(records.ledger()
                    .latest(filter, Math.max(0, Math.min(limit, Integer.MAX_VALUE - 1)) + 1, Long.MAX_VALUE));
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
        });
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
            root.withRecords(
                    records -> records.ledger().export(line -> out.append(line).append('\n')));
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
        List<PublicKey> trusted = new ArrayList<>();
        for (Path key : requireNonNullElse(keys, List.<Path>of())) {
            trusted.add(PublicKey.read(key));
        }
        // The store's closing checkpoint is signed here and now, so this installation's key is needed for it.
        if (trusted.isEmpty() || file == null) {
            root.withRecords(records -> trusted.add(records.ledger().publicKey()));
        }
        ChainVerifier verifier = new ChainVerifier(trusted);
        try {
            if (checkpoint != null) {
                readLines(checkpoint, verifier::expect);
            }
            if (file == null) {
                root.withRecords(records -> records.ledger().export(verifier::accept));
            } else {
                readLines(file, verifier::accept);
            }
            root.terminal.line(verifier.finish());
            return 0;
        } catch (ChainVerifier.BrokenChain e) {
            root.terminal.line("Not verified. " + e.getMessage());
            return 1;
        }
    }

    /** An export that went through a Windows shell is UTF-16, and still verifies. */
    private static void readLines(Path file, Consumer<String> lines) throws IOException {
        if (!Files.isReadable(file)
                || Files.isDirectory(file)
                || (Files.isRegularFile(file) && Files.size(file) == 0)) {
            throw new IOException("Cannot read " + file + ": it is missing or empty.");
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            in.mark(2);
            Charset charset = TextFiles.charsetOf(in.readNBytes(2));
            in.reset();
            Reader text = new BufferedReader(new InputStreamReader(in, charset));
            StringBuilder line = new StringBuilder();
            for (int character = text.read(); character >= 0 || !line.isEmpty(); character = text.read()) {
                if (character < 0 || character == '\n') {
                    lines.accept(line.toString());
                    line.setLength(0);
                } else if (line.length() >= MAX_LINE_LENGTH) {
                    throw new IOException(
                            file + " has a line of over " + MAX_LINE_LENGTH + " characters, so it is no export.");
                } else if (character != 0xFEFF || !line.isEmpty()) {
                    line.append((char) character);
                }
            }
        }
    }

    @Command(description = "Prints a signed statement of where the chain ends now. Keep it elsewhere.")
    void checkpoint() {
        root.withRecords(records -> root.terminal.line(records.ledger().checkpoint()));
    }

    @Command(name = "public-key", description = "Prints the key that checks this installation's receipts.")
    void publicKey() {
        root.withRecords(records ->
                root.terminal.writer().print(records.ledger().publicKey().pem()));
    }

    @Command(description = "Deletes old receipts, and keeps the rest verifiable.")
    void prune(
            @Option(names = "--older-than", paramLabel = "DURATION", required = true, description = "Such as 90d.")
                    String age) {
        Instant before = Instant.now().minus(Durations.parse(age));
        root.withRecords(
                records -> root.terminal.line("Pruned " + records.ledger().prune(before) + " receipts."));
    }
}
