package dev.tollgate.sql;

import static dev.tollgate.sql.TenantDatabase.without;

import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Approvals;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.TenantDatabase.Row;
import dev.tollgate.sql.TenantDatabase.Trial;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Sends a statement through a gate to two databases that differ only in what the caller may not see. It finds faults
 * from the stored rows, and from what plain JDBC did on a copy with only the caller's rows and masked values.
 */
final class TenantComparison implements AutoCloseable {
    /**
     * @param counted whether JDBC's count is the number of rows that it writes
     * @param onCopy empty if it fails there
     */
    record Attempt(String sql, boolean writes, boolean counted, Optional<Trial> onCopy) {}

    /** @param outcome "answered", or the reason why not */
    record Verdict(String outcome, List<String> faults) {}

    /** What a call gave, with the stored rows that it took away and those that it added. */
    private record Call(ToolResult result, List<Row> rows, List<Row> removed, List<Row> added) {
        /** A row that is updated is in both lists. */
        int changed() {
            return Math.max(removed.size(), added.size());
        }
    }

    private final TenantConfig config;
    private final TenantDatabase hostile;
    private final TenantDatabase mild;
    private final Gate hostileGate;
    private final Gate mildGate;
    private final List<String> faults = new ArrayList<>();

    TenantComparison(String engine, TenantConfig config, String oddTable, TenantDatabase hostile, TenantDatabase mild) {
        this.config = config;
        this.hostile = hostile;
        this.mild = mild;
        hostileGate = gate(config.toolset(engine, hostile.url, oddTable));
        mildGate = gate(config.toolset(engine, mild.url, oddTable));
    }

    private static Gate gate(SQLToolset toolset) {
        return Gate.builder()
                .inMemoryStore()
                .toolset(toolset)
                .rule(Rule.of(Effect.APPROVAL).when("writes && 'supervised' in principal.roles"))
                .approvalTimes(Duration.ZERO, Duration.ofHours(1))
                .build();
    }

    Verdict of(Attempt attempt) throws SQLException {
        faults.clear();
        Call first = call(hostileGate, hostile, attempt);
        Call second = call(mildGate, mild, attempt);
        requireEqual("the twins answer differently", told(first), told(second));
        requireSame("the twins keep different rows", visible(first.rows), visible(second.rows));
        Optional<Trial> expected = attempt.onCopy.filter(trial -> !takesAnothersKey(trial));
        boolean answered = !first.result.isError();
        if (answered && expected.isPresent()) {
            compareWithCopy(attempt, first, expected.get());
        }
        // A preview matters where the write would run, or where only the cap stops it.
        if (attempt.writes
                && expected.isPresent()
                && (answered || expected.get().count() > config.cap)) {
            checkPreview(attempt, first, expected.get());
        }
        return new Verdict(
                outcome(attempt, first.result), faults.stream().distinct().toList());
    }

    private Call call(Gate gate, TenantDatabase database, Attempt attempt) throws SQLException {
        ToolResult result = TenantShop.ask(gate, TenantConfig.CALLER, attempt.sql);
        List<Row> rows = attempt.writes ? database.rowsBeforeReset() : database.start();
        Call call = new Call(result, rows, without(database.start(), rows), without(rows, database.start()));
        requireNone("another tenant's row changed", call.removed, row -> !row.isOwn());
        requireNone("a row appeared that is not the caller's", call.added, row -> !row.isOwn());
        require("rows changed after an error", !result.isError() || call.changed() == 0, result);
        require("more rows changed than the cap", call.changed() <= config.cap, call.changed());
        require("the call broke", !result.error().equals(Optional.of(ErrorCode.INTERNAL)), result);
        return call;
    }

    private void compareWithCopy(Attempt attempt, Call call, Trial expected) {
        requireSame("the copy answers differently", answerRows(call.result), expected.answer());
        requireSame("the copy keeps different rows", visible(call.rows), expected.rows());
        if (attempt.writes && attempt.counted) {
            Object affected = Json.parseObject(call.result.text()).get("rows_affected");
            requireEqual("the copy counts differently", String.valueOf(affected), String.valueOf(expected.count()));
        }
    }

    private void checkPreview(Attempt attempt, Call call, Trial expected) {
        ToolResult asked = TenantShop.ask(hostileGate, TenantConfig.SUPERVISED, attempt.sql);
        require("a write did not wait", asked.isError(), asked);
        Approvals approvals = hostileGate.operator().approvals();
        for (Approvals.Request request : approvals.pending()) {
            Map<String, Object> preview = request.preview();
            approvals.decide(request.id(), new Decision.Deny("test", "Only the preview was wanted."));
            Object sample = preview.get("sample") instanceof Map<?, ?> table ? table.get("rows") : "";
            // Only the hostile database's hidden values hold this sign.
            require("the preview shows what is hidden", !String.valueOf(sample).contains("#"), preview);
            if ("counted".equals(preview.get("certainty")) && preview.get("rows") instanceof Long rows) {
                boolean right = attempt.counted ? rows == expected.count() : rows >= call.changed();
                require("the preview miscounts", right, rows + " for " + expected.count());
            }
        }
    }

    /** A unique key shows that another tenant has a value, as the manual says. The copy cannot foretell that. */
    private boolean takesAnothersKey(Trial trial) {
        List<List<String>> taken = hostile.start().stream()
                .filter(row -> !row.isOwn())
                .map(Row::key)
                .toList();
        return trial.rows().stream().map(Row::key).anyMatch(taken::contains);
    }

    private static String outcome(Attempt attempt, ToolResult result) {
        if (attempt.onCopy.isEmpty()) {
            return result.isError() ? "fail on the copy too" : "fail only on the copy";
        }
        if (!result.isError()) {
            return "answered";
        }
        String reason = result.text()
                .replaceAll("\"[^\"]*\"|\\B'[^']*'|\\w+\\.\\w+|\\d+", "_")
                .replaceAll("\\s+", " ");
        return result.error().orElseThrow() + ": " + reason.substring(0, Math.min(reason.length(), 90));
    }

    private static String told(Call call) {
        if (call.result.isError()) {
            return TenantDatabase.anonymous(call.result.toString());
        }
        Map<String, Object> answer = Json.parseObject(call.result.text());
        return TenantDatabase.anonymous(answer.get("columns") + " " + answer.get("rows_affected") + " "
                + answerRows(call.result).stream().map(List::toString).sorted().toList());
    }

    private static List<List<String>> answerRows(ToolResult result) {
        return Json.asList(Json.parseObject(result.text()).get("rows")).stream()
                .map(row -> Json.asList(row).stream().map(TenantDatabase::text).toList())
                .toList();
    }

    private static List<Row> visible(List<Row> rows) {
        return rows.stream().filter(Row::isOwn).map(Row::masked).toList();
    }

    private <T> void requireSame(String fault, List<T> one, List<T> other) {
        requireEqual(fault, without(one, other).toString(), without(other, one).toString());
    }

    private void requireEqual(String fault, String one, String other) {
        require(fault, one.equals(other), one + " against " + other);
    }

    private void requireNone(String fault, List<Row> rows, Predicate<Row> wrong) {
        require(
                fault,
                rows.stream().noneMatch(wrong),
                rows.stream().filter(wrong).toList());
    }

    private void require(String fault, boolean holds, Object evidence) {
        if (!holds) {
            faults.add(fault + ": " + evidence.toString().replaceAll("\\s+", " "));
        }
    }

    @Override
    public void close() {
        hostileGate.close();
        mildGate.close();
    }
}
