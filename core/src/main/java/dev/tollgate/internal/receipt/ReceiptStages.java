package dev.tollgate.internal.receipt;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Catalog;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.citation.CitationStage;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.recovery.RecoveryStage;
import dev.tollgate.internal.secret.Secrets;
import dev.tollgate.internal.text.Texts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The stages that record a call: before a tool that may change something starts, and before any reply leaves. */
public final class ReceiptStages {
    public static final String RECEIPT_META = "dev.tollgate/receipt";

    private static final String REDACTED = "[redacted]";
    private static final int MAX_ARGUMENTS_LENGTH = 256 * 1024;
    private static final int EXCERPT_LENGTH = 4096;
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
                "result_sha256", hash(result)));
        ledger.append(fields);
        return result.withMeta(RECEIPT_META, exchange.call.id());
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
        Set<String> redact = redactions(call.tool());
        putArguments(fields, "arguments", call.arguments(), redact);
        if (exchange.requested != null) {
            putArguments(fields, "requested", exchange.requested, redact);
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

    private void putArguments(
            Map<String, Object> fields, String key, Map<String, Object> arguments, Set<String> redact) {
        Object kept =
                Canonical.representable(secrets.hideIn(redact.isEmpty() ? arguments : redacted(arguments, redact)));
        String text = Json.write(kept);
        if (text.length() <= MAX_ARGUMENTS_LENGTH) {
            fields.put(key, kept);
        } else {
            fields.put(key + "_excerpt", Texts.cut(text, EXCERPT_LENGTH));
            fields.put(key + "_sha256", Texts.sha256(Canonical.write(Json.asObject(kept))));
        }
    }

    private static @Nullable Object redacted(@Nullable Object value, Set<String> names) {
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, member) -> copy.put(
                    String.valueOf(key),
                    names.stream().map(ReceiptStages::loose).anyMatch(loose(String.valueOf(key))::equals)
                            ? REDACTED
                            : redacted(member, names)));
            return copy;
        }
        if (value instanceof List<?> items) {
            List<@Nullable Object> copy = new ArrayList<>();
            items.forEach(item -> copy.add(redacted(item, names)));
            return copy;
        }
        // An object that was sent as a JSON string, in a call that was refused before it could be decoded.
        if (value instanceof String text
                && (text.stripLeading().startsWith("{") || text.stripLeading().startsWith("["))) {

            return names.stream().anyMatch(name -> mentions(text, name)) ? REDACTED : text;
        }
        return value;
    }

    /** Whether a JSON text has a member or string that a name in {@code redact} stands for. */
    public static boolean mentions(String json, String name) {
        return loose(json).contains("\"" + loose(name) + "\"");
    }

    /** One spelling for {@code card_number}, {@code cardNumber} and {@code Card-Number}. */
    private static String loose(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }

    private static String hash(ToolResult result) {
        StringJoiner all = new StringJoiner("\n");
        result.blocks().forEach(block -> all.add(block.payload()));
        return Texts.sha256(all.toString());
    }
}
