package dev.tollgate.server.internal.console;

import dev.tollgate.Budget;
import dev.tollgate.CallChannel;
import dev.tollgate.Decision;
import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.internal.budget.Counters;
import dev.tollgate.internal.call.Catalog;
import dev.tollgate.internal.citation.CitationGraph;
import dev.tollgate.internal.engine.Engine;
import dev.tollgate.internal.engine.Records;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.Ledger;
import dev.tollgate.internal.receipt.ReceiptFilter;
import dev.tollgate.internal.run.Runs;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.mcp.Wire;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * What the console shows and does, as JSON. Arguments and results travel as JSON text, because a browser would round
 * the numbers in them, and an approver must see exactly what would run.
 */
final class ConsoleApi {
    private static final int MAX_ROWS = 100;
    private static final int MAX_TIMELINE = 500;

    /** A filter that matches nothing must not cost more as the chain grows. */
    private static final long MAX_SEARCHED = 50_000;

    private final Engine engine;
    private final Records records;

    ConsoleApi(Engine engine) {
        this.engine = engine;
        this.records = engine.records();
    }

    Object approvals() {
        return records.approvals().pending().stream()
                .map(request -> {
                    Map<String, Object> shown = exact(request.asJson());
                    if (!request.preview().isEmpty()) {
                        shown.put("sql", request.readableSql());
                        shown.put("further_arguments", Texts.visible(Json.write(request.furtherArguments())));
                    }
                    return shown;
                })
                .toList();
    }

    Object calls(ReceiptFilter filter) {
        return timeline(records.ledger().latest(filter, MAX_ROWS, MAX_SEARCHED));
    }

    /** @param from the {@code next} of the page before, or empty */
    Object search(ReceiptFilter filter, String from) {
        if (!from.matches("\\d{0,18}")) {
            throw new IllegalArgumentException("\"from\" must be the \"next\" of an earlier page.");
        }
        Ledger.Page page = records.ledger()
                .search(filter, from.isEmpty() ? Long.MAX_VALUE : Long.parseLong(from), MAX_ROWS, MAX_SEARCHED);
        return Json.object("calls", timeline(page.receipts()), "next", page.next());
    }

    private static List<Map<String, Object>> timeline(List<Map<String, Object>> newestFirst) {
        return Ledger.calls(newestFirst).stream()
                .map(receipt -> {
                    Map<String, Object> row = exact(receipt);
                    row.put("receipt", Texts.visible(Json.write(receipt)));
                    return row;
                })
                .toList();
    }

    Object budgets() {
        List<Counters.Count> counts = records.counters().list(new Counters.Key("", "", ""));
        return engine.budgets().entrySet().stream()
                .map(named -> {
                    Budget budget = named.getValue();
                    return Json.object(
                            "name",
                            named.getKey(),
                            "limit",
                            budget.limit(),
                            "scope",
                            budget.scope().name().toLowerCase(Locale.ROOT),
                            "per",
                            budget.window().map(Durations::format).orElse(null),
                            "counts",
                            counts.stream()
                                    .filter(count -> count.key().name().equals(named.getKey()))
                                    .limit(MAX_ROWS)
                                    .map(Counters.Count::asJson)
                                    .toList());
                })
                .toList();
    }

    Object runs() {
        return records.runs().list("", "", MAX_ROWS).stream()
                .map(Runs.Run::asJson)
                .toList();
    }

    Object run(String principal, String id) {
        Runs.Run run = records.runs().one(principal, id);
        return Json.object(
                "run",
                run.asJson(),
                "calls",
                timeline(records.ledger()
                        .latest(new ReceiptFilter(run.principal(), run.id(), "", ""), MAX_TIMELINE, Long.MAX_VALUE)),
                "graph",
                new CitationGraph(records.citations().ofRun(run.principal(), run.id())).layout());
    }

    Object tools(Principal operator) {
        Catalog catalog = engine.catalog();
        return catalog.entries().stream()
                .map(entry -> {
                    Map<String, Object> tool = Wire.tool(entry);
                    tool.put("callable", catalog.isVisible(entry, operator));
                    return tool;
                })
                .toList();
    }

    Object decide(Principal operator, Map<String, Object> form) {
        String by = operator.name();
        String text = Json.string(form, "text");
        records.approvals()
                .decide(
                        Json.string(form, "id"),
                        switch (Json.string(form, "action")) {
                            case "approve" -> new Decision.Approve(by);
                            case "change" -> new Decision.ApproveChanged(by, arguments(text));
                            case "answer" -> new Decision.Answer(by, Json.parseOrText(text));
                            case "deny" -> new Decision.Deny(by, text);
                            default ->
                                throw new IllegalArgumentException(
                                        "The action must be approve, change, answer or deny.");
                        },
                        Json.string(form, "reason"));
        return Map.of();
    }

    Object reset(Principal operator, Map<String, Object> form) {
        Counters.Key key =
                new Counters.Key(Json.string(form, "name"), Json.string(form, "principal"), Json.string(form, "run"));
        if (key.name().isEmpty()) {
            throw new IllegalArgumentException("Name the budget to reset.");
        }
        LoggerFactory.getLogger(ConsoleApi.class)
                .info("{} reset the budget {}", operator.name(), Texts.visible(key.toString()));
        return Map.of("reset", records.counters().reset(key));
    }

    Object call(Principal operator, Map<String, Object> form) {
        ToolCall call = ToolCall.of(Json.string(form, "tool"), arguments(Json.string(form, "arguments")))
                .withPrincipal(operator);
        return Wire.result(engine.call(call, new CallChannel()), false);
    }

    private static Map<String, Object> arguments(String text) {
        try {
            return Json.parseObject(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "The arguments are not a JSON object: " + Texts.sentence(Texts.reason(e)), e);
        }
    }

    private static Map<String, Object> exact(Map<String, Object> source) {
        Map<String, Object> copy = new LinkedHashMap<>(source);
        copy.put(
                "arguments",
                Texts.visible(
                        source.containsKey("arguments")
                                ? Json.write(source.get("arguments"))
                                : Json.string(source, "arguments_excerpt")));
        copy.remove("requested");
        return copy;
    }
}
