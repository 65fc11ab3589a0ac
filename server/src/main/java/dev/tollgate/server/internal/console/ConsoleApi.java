package dev.tollgate.server.internal.console;

import static java.util.Objects.requireNonNull;

import dev.tollgate.Budget;
import dev.tollgate.CallChannel;
import dev.tollgate.Decision;
import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.gate.Budgets;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.Labels;
import dev.tollgate.gate.Operator;
import dev.tollgate.gate.Pins;
import dev.tollgate.gate.Receipts;
import dev.tollgate.gate.Runs;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.mcp.McpForms;
import java.math.BigDecimal;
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

    private final Gate gate;
    private final Operator records;

    ConsoleApi(Gate gate) {
        this.gate = gate;
        this.records = gate.operator();
    }

    Object approvals() {
        return records.approvals().pending().stream()
                .map(request -> {
                    Map<String, Object> shown = exact(request.asJson());
                    if (!request.preview().isEmpty()) {
                        shown.put("sql", request.preview().get("sql"));
                        shown.put(
                                "further_arguments",
                                Texts.visible(Json.write(request.preview().get("further_arguments"))));
                    }
                    return shown;
                })
                .toList();
    }

    Object calls(Receipts.Filter filter) {
        return timeline(
                records.receipts().search(filter, Long.MAX_VALUE, MAX_ROWS).calls());
    }

    /** @param from the {@code next} of the page before, or empty */
    Object search(Receipts.Filter filter, String from) {
        if (!from.matches("\\d{0,18}")) {
            throw new IllegalArgumentException("\"from\" must be the \"next\" of an earlier page.");
        }
        Receipts.Page page =
                records.receipts().search(filter, from.isEmpty() ? Long.MAX_VALUE : Long.parseLong(from), MAX_ROWS);
        return Json.object("calls", timeline(page.calls()), "next", page.next());
    }

    private static List<Map<String, Object>> timeline(List<Map<String, Object>> newestFirst) {
        return newestFirst.stream()
                .map(receipt -> {
                    Map<String, Object> row = exact(receipt);
                    row.put("receipt", Texts.visible(Json.write(receipt)));
                    return row;
                })
                .toList();
    }

    Object budgets() {
        List<Budgets.Count> counts = records.budgets().counts("", "", "");
        return records.budgets().all().entrySet().stream()
                .map(named -> {
                    Budget budget = named.getValue();
                    return Json.object(
                            "name",
                            named.getKey(),
                            "limit",
                            budget.limit(),
                            "amount",
                            budget.amount().map(BigDecimal::toPlainString).orElse(null),
                            "scope",
                            budget.scope().name().toLowerCase(Locale.ROOT),
                            "per",
                            budget.window().map(Durations::format).orElse(null),
                            "counts",
                            counts.stream()
                                    .filter(count -> count.name().equals(named.getKey()))
                                    .limit(MAX_ROWS)
                                    .map(count -> {
                                        Map<String, Object> shown = count.asJson();
                                        shown.put("amount", count.amount().toPlainString());
                                        return shown;
                                    })
                                    .toList());
                })
                .toList();
    }

    Object labels() {
        return records.labels().list("", "", "").stream()
                .map(Labels.Given::asJson)
                .toList();
    }

    Object clear(Principal operator, Map<String, Object> form) {
        String label = Json.string(form, "label");
        String principal = Json.string(form, "principal");
        String run = Json.string(form, "run");
        if (label.isEmpty()) {
            throw new IllegalArgumentException("Name the label to clear.");
        }
        LoggerFactory.getLogger(ConsoleApi.class)
                .info(
                        "{} cleared the label {}",
                        operator.name(),
                        Texts.visible(label + " (principal: " + principal + ", run: " + run + ")"));
        return Map.of("cleared", records.labels().clear(label, principal, run));
    }

    Object runs() {
        return records.runs().list("", MAX_ROWS).stream().map(Runs.Run::asJson).toList();
    }

    Object run(String principal, String id) {
        Runs.Run run = records.runs().get(principal, id);
        return Json.object(
                "run",
                run.asJson(),
                "calls",
                timeline(run.calls(MAX_TIMELINE)),
                "graph",
                run.graphLayout(),
                "history",
                run.history());
    }

    Object keptCall(String principal, String run, String id) {
        return records.runs()
                .get(principal, run)
                .keptCall(id)
                .orElseThrow(() -> new IllegalArgumentException("This result is no longer kept."));
    }

    Object tools(Principal operator) {
        return gate.published().values().stream()
                .map(entry -> {
                    Map<String, Object> tool = McpForms.tool(entry);
                    tool.put("callable", entry.isVisibleTo(operator));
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

    Object pins() {
        return requireNonNull(gate.secrets().hideIn(Json.freeze(records.pins().changes())));
    }

    Object accept(Principal operator, Map<String, Object> form) {
        Pins.Change change = records.pins().accept(Json.string(form, "id"));
        LoggerFactory.getLogger(ConsoleApi.class)
                .info(
                        "{} accepted the change to {} of {}",
                        operator.name(),
                        Texts.visible(change.tool()),
                        change.toolset());
        return Map.of();
    }

    Object reset(Principal operator, Map<String, Object> form) {
        String name = Json.string(form, "name");
        String principal = Json.string(form, "principal");
        String run = Json.string(form, "run");
        if (name.isEmpty()) {
            throw new IllegalArgumentException("Name the budget to reset.");
        }
        LoggerFactory.getLogger(ConsoleApi.class)
                .info(
                        "{} reset the budget {}",
                        operator.name(),
                        Texts.visible(name + " (principal: " + principal + ", run: " + run + ")"));
        return Map.of("reset", records.budgets().reset(name, principal, run));
    }

    Object call(Principal operator, Map<String, Object> form) {
        ToolCall call = ToolCall.of(Json.string(form, "tool"), arguments(Json.string(form, "arguments")))
                .withPrincipal(operator);
        return McpForms.result(gate.call(call, new CallChannel()), null);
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
