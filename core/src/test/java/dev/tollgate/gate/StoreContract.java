package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.Content;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.budget.BudgetCounters;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.Ledger;
import dev.tollgate.internal.receipt.ReceiptFilter;
import dev.tollgate.internal.store.Store;
import dev.tollgate.testkit.Together;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What must hold on every kind of store. Two gates on one store stand for two servers, or for a restart. */
abstract class StoreContract extends LimitsContract {
    @Test
    void poolIsSpentExactlyByTwoGatesAndManyThreads() throws Exception {
        UnaryOperator<GateBuilder> pool =
                builder -> builder.pool("shared", Budget.of(100).scope(Budget.Scope.GLOBAL), "echo", "pay");
        List<Gate> gates = List.of(gate(pool), gate(pool));
        List<ToolResult> results =
                Together.run(16, 150, i -> gates.get(i % 2).call(by("p" + i % 3, i % 5 == 0 ? pay(1) : echo("x"))));
        assertThat(results)
                .filteredOn(result -> !result.isError())
                .hasSize(100)
                .extracting(ToolResult::notes)
                .doesNotHaveDuplicates();
        assertThat(results)
                .filteredOn(ToolResult::isError)
                .allMatch(result -> result.error().orElseThrow() == ErrorCode.BUDGET_EXHAUSTED);
        assertThat(verify(gates.get(0), export(gates.get(1)))).startsWith((150 + paid.size()) + " receipts verified");
    }

    @Test
    void namedRunResumesAfterARestart() {
        UnaryOperator<GateBuilder> settings =
                builder -> builder.budget("echo", Budget.of(5)).cite("echo");
        Gate first = gate(settings);
        first.call(echo("a").withRun("report"));
        records(first).runs().annotate("local", "report", Map.of("ticket", "T-1"));
        first.close();
        clock.advance(Duration.ofDays(3));
        Gate second = gate(settings);
        ToolResult result = second.call(echo("b").withRun("report"));
        assertThat(result.blocks())
                .extracting(Content::payload)
                .containsExactly("[REF|d_2]\nb", "echo: 2/5 calls used, 3 remaining.");
        assertThat(records(second).runs().list("local", "report", 9).get(0).metadata())
                .containsEntry("ticket", "T-1");
        assertThat(records(second).ledger().latest(new ReceiptFilter("local", "report", "", ""), 9, Long.MAX_VALUE))
                .hasSize(2);
    }

    @Test
    void runOfOnePrincipalIsNothingToAnother() {
        Gate gate = gate(builder -> builder.budget("echo", Budget.of(1)).cite("echo"));
        gate.call(by("ann", echo("private").withRun("r")));
        ToolResult check = gate.call(by(
                "bob",
                ToolCall.of("check_citations", Map.of("text", "[REF|d_1]")).withRun("r")));
        assertThat(check.text()).contains("\"invented\":[\"d_1\"]").doesNotContain("private");
        assertThat(gate.call(by("bob", echo("x").withRun("r"))).isError()).isFalse();
    }

    @Test
    void unnamedRunEndsAfterThirtyIdleMinutes() {
        Gate gate = gate(builder -> builder.budget("echo", Budget.of(1)));
        gate.call(echo("a"));
        clock.advance(Duration.ofMinutes(29));
        assertThat(gate.call(echo("b")).error()).contains(ErrorCode.BUDGET_EXHAUSTED);
        clock.advance(Duration.ofMinutes(31));
        assertThat(gate.call(echo("c")).isError()).isFalse();
    }

    @Test
    void oldRunsExpireWithTheirCountsAndCitations() {
        Gate gate = gate(builder -> builder.budget("echo", Budget.of(1)).cite("echo"));
        gate.call(echo("a").withRun("old"));
        clock.advance(Duration.ofDays(31));
        gate.engine().expire();
        assertThat(records(gate).runs().list("", "", 9)).isEmpty();
        assertThat(records(gate).citations().ofRun("local", "old")).isEmpty();
        assertThat(records(gate).counters().list(new BudgetCounters.Key("", "", "")))
                .isEmpty();
    }

    @Test
    void windowRenewsAndTheRefusalSaysWhen() {
        Gate gate = gate(builder -> builder.budget(
                "echo", Budget.of(1).scope(Budget.Scope.PRINCIPAL).per(Duration.ofHours(1))));
        gate.call(echo("a").withRun("one"));
        assertThat(gate.call(echo("b").withRun("two")).text())
                .isEqualTo(
                        "echo: 1/1 calls used, 0 remaining. This tool's budget is exhausted. It renews at 2030-01-01T01:00:00Z.");
        clock.advance(Duration.ofHours(1));
        assertThat(gate.call(echo("c")).notes())
                .singleElement()
                .asString()
                .endsWith("It renews at 2030-01-01T02:00:00Z.");
    }

    @Test
    void spentBudgetThatGainsAWindowRenews() {
        Budget budget = Budget.of(1).scope(Budget.Scope.GLOBAL);
        gate(builder -> builder.budget("echo", budget)).call(echo("a"));
        Gate later = gate(builder -> builder.budget("echo", budget.per(Duration.ofMinutes(1))));
        assertThat(later.call(echo("b")).text()).contains("It renews at");
        clock.advance(Duration.ofMinutes(1));
        assertThat(later.call(echo("c")).isError()).isFalse();
    }

    @Test
    void resetClearsOnlyTheNamedCounts() {
        Gate gate = gate(builder -> builder.budget("echo", Budget.of(1)));
        gate.call(by("ann", echo("a")));
        gate.call(by("bob", echo("a")));
        assertThat(records(gate).counters().reset(new BudgetCounters.Key("echo", "ann", "")))
                .isEqualTo(1);
        assertThat(records(gate).counters().list(new BudgetCounters.Key("", "", "")))
                .singleElement()
                .matches(count -> count.key().principal().equals("bob"));
    }

    @Test
    void approvalSurvivesARestartAndIsUsedOnce() throws Exception {
        Gate first = gate(builder -> builder.approval("pay"));
        String id = requestId(first.call(pay(5)));
        first.close();
        List<Gate> gates = List.of(gate(builder -> builder.approval("pay")), gate(builder -> builder.approval("pay")));
        records(gates.get(0)).approvals().decide(id, new Decision.Approve("olga"));
        List<ToolResult> results = Together.run(8, 8, i -> gates.get(i % 2).call(pay(new BigDecimal("5.0"))));
        assertThat(paid).hasSize(1);
        assertThat(results)
                .filteredOn(ToolResult::isError)
                .hasSize(7)
                .allMatch(result -> !requestId(result).equals(id));
    }

    @Test
    void everyDecisionIsAReceiptThoughTheAgentNeverReturns() {
        Gate gate = gate(
                builder -> builder.rule(Rule.of(Effect.APPROVAL).when("writes")).redact("pay", "card"));
        assertThat(gate.call(echo("a read")).isError()).isFalse();
        List<String> ids = IntStream.range(0, 4)
                .mapToObj(i -> requestId(gate.call("pay", Map.of("amount", i, "card", Map.of("number", "4111")))))
                .toList();
        records(gate).approvals().decide(ids.get(0), new Decision.Approve("olga"), "Agreed by phone");
        records(gate).approvals().decide(ids.get(1), new Decision.Deny("ravi", "Too much"));
        records(gate).approvals().decide(ids.get(2), new Decision.ApproveChanged("olga", Map.of("amount", 9)));
        assertThat(decisions(gate))
                .containsExactly("approved olga Agreed by phone", "approval_denied ravi Too much", "edited olga ");

        clock.advance(Duration.ofHours(2));
        gate.engine().expire();
        assertThat(decisions(gate).subList(3, 6))
                .containsExactlyInAnyOrder(
                        "expired  olga approved it, but the call was not sent again in time.",
                        "expired  olga approved it, but the call was not sent again in time.",
                        "expired  Nobody decided in time.");
        assertThat(paid).isEmpty();
        assertThat(export(gate)).noneMatch(line -> line.contains("\"4111\""));
        assertThat(verify(gate, export(gate))).startsWith("11 receipts verified");
    }

    @Test
    void racingDecisionsAndSweepsLeaveOneReceipt() throws Exception {
        List<Gate> gates = List.of(gate(builder -> builder.approval("pay")), gate(builder -> builder.approval("pay")));
        String id = requestId(gates.get(0).call(pay(5)));
        List<Boolean> taken = Together.run(8, 8, i -> {
            try {
                records(gates.get(i % 2)).approvals().decide(id, new Decision.Deny("operator " + i, "No"));
                return true;
            } catch (IllegalArgumentException late) {
                records(gates.get(i % 2)).approvals().expire();
                return false;
            }
        });
        assertThat(taken).containsOnlyOnce(true);
        assertThat(decisions(gates.get(1))).containsExactly("approval_denied operator " + taken.indexOf(true) + " No");
    }

    private static List<String> decisions(Gate gate) {
        return export(gate).stream()
                .map(Json::parseObject)
                .filter(receipt -> "decision".equals(receipt.get("kind")))
                .map(receipt -> receipt.get("outcome") + " " + Json.string(receipt, "approver") + " "
                        + Json.string(receipt, "reason"))
                .toList();
    }

    @Test
    void pagesOfOneDaysFailuresMissNoneAndSayWhy() {
        Gate gate = gate(builder -> builder.rule(
                Rule.of(Effect.DENY, "echo").when("args.text == 'bad'").because("Not that.")));
        Instant second = clock.instant().plus(Duration.ofDays(1));
        for (int i = 0; i < 30; i++) {
            gate.call(echo(i % 2 == 0 ? "bad" : "good"));
            clock.advance(i % 10 == 9 ? Duration.ofDays(1) : Duration.ZERO);
        }
        ReceiptFilter filter = new ReceiptFilter("", "", "", "failed", second, second.plus(Duration.ofDays(1)));
        List<Map<String, Object>> found = new ArrayList<>();
        for (long next = Long.MAX_VALUE; next > 0; ) {
            Ledger.Page page = records(gate).ledger().search(filter, next, 2, 7);
            found.addAll(page.receipts());
            next = page.next();
        }
        assertThat(found).extracting(receipt -> receipt.get("sequence")).containsExactly(19L, 17L, 15L, 13L, 11L);
        assertThat(Json.string(found.get(0), "error")).contains("Not that.");
    }

    @Test
    void oddTextIsRecordedAndStillVerifies() {
        Gate gate = gate(builder -> builder.cite("echo").approval("pay"));
        String odd = "nul\0 lone\ud800 żółw 亀 \uD83D\uDC22 '; DROP TABLE tollgate_receipt; --";
        assertThat(gate.call(echo(odd)).text()).isEqualTo(odd);
        assertThat(gate.call(odd, Map.of(odd, 1)).error()).contains(ErrorCode.UNKNOWN_TOOL);
        assertThat(gate.call(echo("x").withRun(odd)).error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(gate.call("pay", Map.of("amount", 1, "card", Map.of(odd, odd)))
                        .error())
                .contains(ErrorCode.APPROVAL_PENDING);
        assertThat(verify(gate, export(gate))).startsWith("4 receipts verified");
    }

    @Test
    void prunedChainStillVerifies() {
        Gate gate = gate(builder -> builder);
        IntStream.range(0, 5).forEach(i -> gate.call(echo("old")));
        clock.advance(Duration.ofDays(10));
        gate.call(echo("new"));
        assertThat(records(gate).ledger().prune(clock.instant().minus(Duration.ofDays(1))))
                .isEqualTo(5);
        gate.call(echo("newer"));
        List<String> lines = export(gate);
        assertThat(verify(gate, lines)).isEqualTo("3 receipts verified (6 to 8); earlier ones were pruned.");
        assertThatThrownBy(() -> verify(gate, lines.subList(1, lines.size())))
                .hasMessageContaining("Receipts 6 to 6 are missing");
    }

    @Test
    void toolsetsKeepValuesAcrossRestarts() {
        AtomicReference<ToolsetContext> context = new AtomicReference<>();
        UnaryOperator<GateBuilder> keeper = builder -> builder.toolset(given -> {
            context.set(given);
            return List.of();
        });
        Gate first = gate(keeper);
        context.get().store("memory", "k".repeat(10_000), "one");
        context.get().store("memory", "k".repeat(10_000), "two\0");
        context.get().store("other", "k", "three");
        first.close();
        gate(keeper);
        assertThat(context.get().stored("memory")).containsExactly(Map.entry("k".repeat(10_000), "two\0"));
    }

    @Test
    void interruptedThreadStillWritesAndKeepsItsInterrupt() throws Exception {
        Store store = records(gate(builder -> builder)).store();
        store.ping();
        assertThat(Together.run(12, 120, i -> {
                    Thread.currentThread().interrupt();
                    store.exclusively("test", session -> session.update("UPDATE tollgate_version SET version = 1"));
                    return Thread.interrupted();
                }))
                .containsOnly(true);
    }

    @Test
    void newerStoreIsRefusedClearly() {
        records(gate(builder -> builder))
                .store()
                .run(session -> session.update("INSERT INTO tollgate_version VALUES (99)"));
        ToolResult result = gate(builder -> builder).call(pay(1));
        assertThat(result.error()).contains(ErrorCode.STORE_UNAVAILABLE);
        assertThat(result.text()).contains("format version 99", "Upgrade Tollgate");
        assertThat(paid).isEmpty();
    }

    @Test
    void withoutReceiptsNothingRunsAndNothingIsAnswered() {
        Gate gate = gate(builder -> builder.budget("pay", Budget.of(5)));
        records(gate).store().run(session -> session.update("ALTER TABLE tollgate_receipt RENAME TO aside"));
        assertThat(gate.call(pay(1)).error()).contains(ErrorCode.STORE_UNAVAILABLE);
        assertThat(gate.call(echo("data")).text()).doesNotContain("data");
        assertThat(paid).isEmpty();
        records(gate).store().run(session -> session.update("ALTER TABLE aside RENAME TO tollgate_receipt"));
        assertThat(gate.call(pay(1)).notes()).containsExactly("pay: 1/5 calls used, 4 remaining.");
    }

    @Test
    void gatesThatStartTogetherShareOneStoreAndKey() throws Exception {
        List<Gate> gates =
                IntStream.range(0, 4).mapToObj(i -> gate(builder -> builder)).toList();
        assertThat(Together.run(4, 4, i -> gates.get(i).call(echo("x")))).noneMatch(ToolResult::isError);
        assertThat(verify(gates.get(0), export(gates.get(3)))).startsWith("4 receipts verified");
    }
}
