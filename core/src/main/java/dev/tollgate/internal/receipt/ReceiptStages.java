package dev.tollgate.internal.receipt;

import dev.tollgate.Secrets;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The stages that record a call: before a tool that may change something starts, and before any reply leaves. */
public final class ReceiptStages {
    private static final int MAX_ERROR_LENGTH = 1000;
    private static final int MAX_NAME_LENGTH = 200;

    private final Ledger ledger;
    private final ToolCatalog catalog;
    private final Secrets secrets;

    public ReceiptStages(Ledger ledger, ToolCatalog catalog, Secrets secrets) {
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
                "outcome", ResultKeys.outcome(result),
                "duration_ms", BigDecimal.valueOf((System.nanoTime() - started) / 1000, 3),
                "roles",
                        exchange.call().principal().roles().stream()
                                .sorted()
                                .map(this::name)
                                .toList(),
                "seen", exchange.verdict().map(Verdict::seen).orElse(null),
                "labels", exchange.labels().isEmpty() ? null : exchange.labels(),
                "attempts", exchange.attempt() > 1 ? exchange.attempt() : null,
                "citation", result.meta().get(ResultKeys.CITATION),
                "error", result.isError() ? errorText(exchange, result) : null,
                "rows_affected", CanonicalJson.representable(result.meta().get(ResultKeys.ROWS_AFFECTED)),
                "result_sha256", hash(result)));
        ledger.append(fields);
        return result.withMeta(ResultKeys.RECEIPT, exchange.call().id());
    }

    /** An error may quote the arguments, or a piece of one. */
    private @Nullable Object errorText(Exchange exchange, ToolResult result) {
        Redactions redactions = new Redactions(redactions(exchange.call().tool()), secrets);
        boolean mayQuote = redactions.affect(exchange.call().arguments())
                || exchange.requested().filter(redactions::affect).isPresent();
        return mayQuote ? Redactions.REDACTED : redactions.text(result.text(), MAX_ERROR_LENGTH);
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
        ToolCall call = exchange.call();
        Verdict verdict = exchange.verdict().orElse(null);
        Map<String, Object> fields = Json.object(
                "kind", kind,
                "id", call.id(),
                "principal", CanonicalJson.representable(call.principal().name()),
                "run", name(call.run()),
                "tool", name(call.tool()),
                "parent", call.parentId().orElse(null),
                "verdict", verdict == null ? null : verdict.wireName(),
                "rule", verdict == null ? null : name(verdict.rule()),
                "approver",
                        exchange.decision().map(decision -> name(decision.by())).orElse(null));
        Redactions redactions = new Redactions(redactions(call.tool()), secrets);
        redactions.putArguments(fields, "arguments", call.arguments());
        exchange.requested().ifPresent(requested -> redactions.putArguments(fields, "requested", requested));
        return fields;
    }

    private @Nullable Object name(String text) {
        return CanonicalJson.representable(Texts.cut(secrets.hide(text), MAX_NAME_LENGTH));
    }

    /** Neither a misspelt name nor a trial by {@code verify_action} may lift a redaction, so they get every tool's. */
    private List<String> redactions(String tool) {
        return catalog.find(tool)
                .filter(entry -> !tool.equals("verify_action"))
                .map(CatalogEntry::redacted)
                .orElseGet(() -> catalog.entries().stream()
                        .flatMap(entry -> entry.redacted().stream())
                        .distinct()
                        .toList());
    }

    private static String hash(ToolResult result) {
        StringJoiner all = new StringJoiner("\n");
        result.blocks().forEach(block -> all.add(block.payload()));
        return Texts.sha256(all.toString());
    }
}
