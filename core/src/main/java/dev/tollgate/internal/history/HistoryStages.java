package dev.tollgate.internal.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Secrets;
import dev.tollgate.StoreException;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.caller.CallerStage;
import dev.tollgate.internal.caller.ResultBinding;
import dev.tollgate.internal.client.McpBlocks;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.label.LabelMarks;
import dev.tollgate.internal.receipt.Redactions;
import dev.tollgate.internal.text.Texts;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.slf4j.LoggerFactory;

/** The stages that keep a result as it leaves the gate, and that guard its rereading. */
public final class HistoryStages {
    private static final int MAX_ARGUMENTS_LENGTH = 500;

    /** The labels of a call and of its nested calls, since a script may print what those gave. */
    private static final Exchange.Key<Set<String>> BROUGHT = new Exchange.Key<>(ConcurrentSkipListSet::new);

    private final RunHistory history;
    private final ToolCatalog catalog;
    private final CallerStage callers;
    private final List<Label> labels;
    private final LabelMarks marks;
    private final Secrets secrets;
    private final Writer<List<String>> given;

    public HistoryStages(
            RunHistory history,
            ToolCatalog catalog,
            CallerStage callers,
            List<Label> labels,
            LabelMarks marks,
            Secrets secrets,
            Writer<List<String>> given) {
        this.history = history;
        this.catalog = catalog;
        this.callers = callers;
        this.labels = labels;
        this.marks = marks;
        this.secrets = secrets;
        this.given = given;
    }

    /** It stands outermost, so that nothing is kept that the caller did not get. */
    public ToolResult keep(Exchange exchange, Stage.Next next) {
        ToolResult result = next.proceed(exchange);
        ToolCall call = exchange.call();
        Exchange parent = exchange.parent();
        Set<String> brought = (parent == null ? exchange : parent).state(BROUGHT);
        brought.addAll(exchange.labels());
        if (parent != null || !exchange.hasEntry() || HistoryTools.NAMES.contains(call.tool())) {
            return result;
        }
        Redactions redactions = new Redactions(exchange.entry().redacted(), secrets);
        Map<String, Object> sent = exchange.requested().orElse(call.arguments());
        try {
            history.add(
                    call,
                    callers.bindingOf(exchange),
                    Json.object(
                            "tool", call.tool(),
                            "arguments", Texts.cut(Json.write(redactions.applyTo(sent)), MAX_ARGUMENTS_LENGTH),
                            "outcome", ResultKeys.outcome(result),
                            "labels", brought.isEmpty() ? null : List.copyOf(brought)),
                    Json.object(
                            "content", McpBlocks.content(result),
                            "structuredContent", result.meta().get(McpBlocks.STRUCTURED),
                            "json", result.isJson() ? true : null,
                            "citation", result.meta().get(ResultKeys.CITATION),
                            "notes", result.notes()),
                    bytes(result));
            return result;
        } catch (StoreException e) {
            // The call has its receipt by now, and withholding the result would guard nothing.
            LoggerFactory.getLogger(HistoryStages.class)
                    .error("The result of {} was not kept. {}", call, e.getMessage());
            return result.withNote("This result could not be kept in the run's history.");
        }
    }

    /** Gives the reader the labels of a kept result before it is read. No later stage may change the arguments. */
    public ToolResult reread(Exchange exchange, Stage.Next next) {
        ToolCall call = exchange.call();
        if (!call.tool().equals(HistoryTools.READ)) {
            return next.proceed(exchange);
        }
        RunHistory.Kept found = HistoryTools.require(history, call);
        Map<String, Object> kept = found.call();
        String tool = Json.string(kept, "tool");
        if (catalog.find(tool)
                .filter(entry -> catalog.isVisible(entry, call.principal()))
                .isEmpty()) {
            return ToolResult.error(
                    ErrorCode.DENIED,
                    "That result came from " + tool
                            + ", which is no longer available to you. Tell the user if you need it.");
        }
        if (!ResultBinding.holdsFor(catalog, call.principal()).test(found.binding())) {
            return ToolResult.error(
                    ErrorCode.DENIED,
                    "That result was given under other claims, roles or filters than you have now. Call " + tool
                            + " again if that is safe.");
        }
        List<Label> brought = labels.stream()
                .filter(label -> Json.asList(kept.get("labels")).contains(label.name()))
                .toList();
        brought.forEach(label -> marks.add(label, call));
        given.set(exchange, brought.stream().map(Label::name).toList());
        return next.proceed(exchange);
    }

    /** Counted as for {@code limits.max_result}. */
    private static long bytes(ToolResult result) {
        long size = result.content().stream()
                .mapToLong(block -> block.payload().getBytes(UTF_8).length)
                .sum();
        Map<String, Object> relayed = McpBlocks.relayed(result);
        return relayed.isEmpty() ? size : Math.max(size, Json.write(relayed).getBytes(UTF_8).length);
    }
}
