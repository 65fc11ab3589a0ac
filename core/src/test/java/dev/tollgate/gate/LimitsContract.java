package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Budget;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Rule;
import dev.tollgate.ToolResult;
import dev.tollgate.testkit.Together;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The part of the store's contract that concerns sums of costs and labels. */
abstract class LimitsContract extends HistoryContract {
    private static UnaryOperator<GateBuilder> spending(String limit) {
        return builder -> builder.withoutReceipts()
                .budget(
                        "pay",
                        Budget.ofAmount(new BigDecimal(limit))
                                .cost("args.amount")
                                .scope(Budget.Scope.PRINCIPAL)
                                .per(Duration.ofDays(1)));
    }

    @Test
    void amountIsSpentExactlyByTwoGatesAndManyThreads() throws Exception {
        List<Gate> gates = List.of(gate(spending("3")), gate(spending("3")));
        List<ToolResult> results = Together.run(
                8, 50, i -> gates.get(i % 2).call(pay(new BigDecimal("0.1")).withRun("r" + i % 3)));
        assertThat(paid).hasSize(30);
        assertThat(results)
                .filteredOn(ToolResult::isError)
                .allMatch(result -> result.error().orElseThrow() == ErrorCode.BUDGET_EXHAUSTED);
        gates.forEach(Gate::close);
        Gate restarted = gate(spending("3"));
        assertThat(restarted.call(pay(1)).text())
                .isEqualTo(
                        "pay: 3/3 spent, 0 remaining. This tool's budget is exhausted. It renews at 2030-01-02T00:00:00Z.");
        assertThat(restarted.call(by("bob", pay(1))).notes()).containsExactly("pay: 1/3 spent, 2 remaining.");
        assertThat(restarted.operator().budgets().reset("pay", "bob", "")).isOne();
        clock.advance(Duration.ofDays(1));
        assertThat(restarted.operator().budgets().counts("", "", "")).isEmpty();
        assertThat(restarted.call(pay(3)).isError()).isFalse();
    }

    @Test
    void sumOfRandomCostsIsThatOfThoseThatFitted() {
        BigDecimal limit = new BigDecimal("1000.000000000000000001");
        Gate gate = gate(spending(limit.toPlainString()));
        Random random = new Random(7);
        BigDecimal sum = BigDecimal.ZERO;
        for (int i = 0; i < 120; i++) {
            BigDecimal cost = BigDecimal.valueOf(random.nextLong(), 16 + random.nextInt(8));
            boolean fits = cost.signum() >= 0 && sum.add(cost).compareTo(limit) <= 0;
            assertThat(gate.call(pay(cost)).isError())
                    .as("%s after %s", cost, sum)
                    .isEqualTo(!fits);
            sum = fits ? sum.add(cost) : sum;
        }
        assertThat(gate.operator().budgets().counts("pay", "", "").get(0).amount())
                .isEqualByComparingTo(sum);
        assertThat(gate.call(pay(limit.subtract(sum))).isError()).isFalse();
        assertThat(gate.call(pay(new BigDecimal("1e-30"))).error()).contains(ErrorCode.BUDGET_EXHAUSTED);
    }

    @Test
    void labelHoldsAcrossGatesRestartsAndRunsUntilItLapsesOrIsCleared() throws Exception {
        UnaryOperator<GateBuilder> settings =
                builder -> builder.label(Label.named("untrusted").onTools("echo"))
                        .rule(Rule.of(Effect.DENY, "pay").when("'untrusted' in seen"));
        List<Gate> gates = List.of(gate(settings), gate(settings));
        List<ToolResult> results = Together.run(8, 16, i -> {
            gates.get(i % 2).call(by("p" + i % 4, echo("x")));
            return gates.get((i + 1) % 2).call(by("p" + i % 4, pay(1).withRun("new" + i)));
        });
        assertThat(results).allMatch(result -> result.error().orElseThrow() == ErrorCode.DENIED);
        gates.forEach(Gate::close);
        Gate gate = gate(settings);
        assertThat(gate.call(pay(1)).isError()).isFalse();
        assertThat(gate.operator().labels().clear("untrusted", "p0", "")).isOne();
        assertThat(gate.call(by("p0", pay(1))).isError()).isFalse();
        clock.advance(Duration.ofHours(23));
        gate.call(by("p1", echo("again")));
        assertThat(gate.call(by("p2", pay(1))).isError()).isTrue();
        clock.advance(Duration.ofHours(1));
        gate.engine().expire();
        assertThat(gate.call(by("p2", pay(1))).isError()).isFalse();
        assertThat(gate.operator().labels().list("", "", ""))
                .extracting(Labels.Given::principal)
                .containsExactly("p1");
    }
}
