package dev.tollgate.internal.receipt;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Catalog;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.StatementHandler;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.citation.CitationStage;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.recovery.RecoveryStage;
import dev.tollgate.internal.secret.Secrets;
import dev.tollgate.internal.text.Texts;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The stages that record a call: before a tool that may change something starts, and before any reply leaves. */
public final class ReceiptStages {
    public static final String RECEIPT_META = "dev.tollgate/receipt";

    private static final int MAX_ERROR_LENGTH = 1000;
    private static final int MAX_NAME_LENGTH = 200;

    private final Ledger ledger;
    private final Catalog catalog;
    private final Secrets secrets;

    public ReceiptStages(Ledger ledger, Catalog catalog, Secrets secrets) {
        this.ledger = ledger;
        this.catalog = catalog;
        this.secrets = secrets;
    }

    public ToolResult recordCall(Exchange exchange, Stage.Next next) {
        long started = System.nanoTime();
        // Without its key, the gate must refuse before anything runs.
        ledger.publicKey();
        ToolResult result = next.proceed(exchange);
        Map<String, Object> fields = describe("call", exchange);
        fields.putAll(Json.object(
                "outcome", outcome(result),
                "duration_ms", BigDecimal.valueOf((System.nanoTime() - started) / 1000, 3),
                "attempts", exchange.attempt > 1 ? exchange.attempt : null,
                "citation", result.meta().get(CitationStage.CITATION_META),
                "error", result.isError() ? errorText(exchange, result) : null,
                "rows_affected", Canonical.representable(result.meta().get(StatementHandler.ROWS_META)),
                "result_sha256", hash(result)));
        ledger.append(fields);
        return result.withMeta(RECEIPT_META, exchange.call.id());
    }

    /** An error may quote the arguments, or a piece of one. */
    private @Nullable Object errorText(Exchange exchange, ToolResult result) {
        Redactions redactions = new Redactions(redactions(exchange.call.tool()), secrets);
        boolean mayQuote = redactions.affect(exchange.call.arguments())
                || (exchange.requested != null && redactions.affect(exchange.requested));
        return mayQuote ? Redactions.REDACTED : redactions.text(result.text(), MAX_ERROR_LENGTH);
    }

    /** {@code ok}, {@code fallback}, or the error's code. */
    public static String outcome(ToolResult result) {
        return result.error()
                .map(ErrorCode::wireName)
                .orElse(result.meta().containsKey(RecoveryStage.FALLBACK_META) ? "fallback" : "ok");
    }

    public ToolResult recordStart(Exchange exchange, Stage.Next next) {
        if (!exchange.tool().isReadOnly()) {
            Map<String, Object> fields = describe("start", exchange);
            fields.put("outcome", "started");
            ledger.append(fields);
        }
        return next.proceed(exchange);
    }

    private Map<String, Object> describe(String kind, Exchange exchange) {
        ToolCall call = exchange.call;
        Verdict verdict = exchange.verdict;
        Map<String, Object> fields = Json.object(
                "kind", kind,
                "id", call.id(),
                "principal", Canonical.representable(call.principal().name()),
                "run", name(call.run()),
                "tool", name(call.tool()),
                "parent", call.parentId().orElse(null),
                "verdict", verdict == null ? null : verdict.wireName(),
                "rule", verdict == null ? null : name(verdict.rule()),
                "approver", exchange.approver == null ? null : name(exchange.approver));
        Redactions redactions = new Redactions(redactions(call.tool()), secrets);
        redactions.putArguments(fields, "arguments", call.arguments());
        if (exchange.requested != null) {
            redactions.putArguments(fields, "requested", exchange.requested);
        }
        return fields;
    }

    private @Nullable Object name(String text) {
        return Canonical.representable(Texts.cut(secrets.hide(text), MAX_NAME_LENGTH));
    }

    /** Neither a misspelt name nor a trial by {@code verify_action} may lift a redaction, so they get every tool's. */
    private Set<String> redactions(String tool) {
        return catalog.find(tool)
                .filter(entry -> !tool.equals("verify_action"))
                .map(entry -> entry.settings().redact)
                .orElseGet(() -> catalog.entries().stream()
                        .flatMap(entry -> entry.settings().redact.stream())
                        .collect(Collectors.toSet()));
    }

    private static String hash(ToolResult result) {
        StringJoiner all = new StringJoiner("\n");
        result.blocks().forEach(block -> all.add(block.payload()));
        return Texts.sha256(all.toString());
    }
}
