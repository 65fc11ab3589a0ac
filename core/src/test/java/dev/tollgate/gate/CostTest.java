package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.Decision;
import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CostTest extends GateFixture {
    private static final Budget HUNDRED = Budget.of(100).cost("args.amount");

    private static List<String> spent(Gate gate) {
        return gate.operator().budgets().counts("", "", "").stream()
                .map(count -> count.amount().toPlainString())
                .toList();
    }

    @Test
    void callThatWouldPassTheLimitIsRefusedAndASmallerOneFits() {
        Gate gate = gate(builder -> builder.budget("pay", HUNDRED));
        assertThat(gate.call(pay("80.50").withRun("r")).notes())
                .containsExactly("pay: 80.5/100 spent, 19.5 remaining.");
        assertThat(gate.call(pay(20).withRun("r")).text())
                .startsWith("pay: this call costs 20, but only 19.5 of 100 remains.");
        assertThat(gate.call(pay(19.5).withRun("r")).isError()).isFalse();
        clock.advance(Duration.ofDays(31));
        gate.engine().expire();
        assertThat(spent(gate)).isEmpty();
    }

    @Test
    void costThatIsNegativeMissingOrNoNumberIsRefused() {
        Gate gate = gate(builder -> builder.budget("pay", Budget.of(100).cost("args.card.fee")));
        for (Map<String, ?> card : List.<Map<String, ?>>of(
                Map.of(),
                Map.of("fee", -1),
                Map.of("fee", "one"),
                Map.of("fee", true),
                Map.of("fee", new BigDecimal("1e-31")))) {
            assertThat(gate.call("pay", Map.of("amount", 1, "card", card)).error())
                    .contains(ErrorCode.INVALID_ARGUMENTS);
        }
        assertThat(gate(builder -> builder.budget("pay", HUNDRED.cost("args.amount / 0.0")))
                        .call(pay(0))
                        .text())
                .contains("is not a number");
        assertThat(paid).isEmpty();
    }

    @Test
    void arithmeticHasNoBinaryNoise() {
        Map.of(
                        "args.amount * 3",
                        "300.6",
                        "args.amount - 100.0",
                        "0.2",
                        "args.amount > 1 ? args.amount * 3.0 : 0.0",
                        "300.6")
                .forEach((cost, sum) -> {
                    Gate gate = gate(
                            builder -> builder.budget("pay", Budget.of(1000).cost(cost)));
                    gate.call(pay("100.2"));
                    assertThat(spent(gate)).containsExactly(sum);
                });
    }

    @Test
    void changedArgumentsAreWhatIsCharged() {
        Gate approved = gate(builder -> builder.budget("pay", HUNDRED)
                .approval("pay")
                .approvalHandler(
                        (call, reason) -> Optional.of(new Decision.ApproveChanged("ann", Map.of("amount", 60)))));
        Gate intercepted = gate(builder -> builder.budget("pay", HUNDRED)
                .interceptor((call, next) -> next.proceed(call.withArguments(Map.of("amount", 60)))));
        for (Gate gate : List.of(approved, intercepted)) {
            assertThat(gate.call(pay(1)).isError()).isFalse();
            assertThat(gate.call(pay(1)).error()).contains(ErrorCode.BUDGET_EXHAUSTED);
            assertThat(spent(gate)).containsExactly("60");
        }
    }

    @Test
    void nobodyIsAskedAboutACallThatCannotFit() {
        Gate gate = gate(builder -> builder.budget("pay", HUNDRED).approval("pay"));
        assertThat(gate.call(pay(101)).error()).contains(ErrorCode.BUDGET_EXHAUSTED);
        assertThat(gate.operator().approvals().pending()).isEmpty();
    }

    @Test
    void poolSumsEachToolsOwnCostAndRefundsARefusalButNoFailure() {
        Gate gate = gate(builder -> builder.tool(Tool.builder("odd")
                        .argument("code", "string", "")
                        .build((arguments, context) -> {
                            throw new ToolException(ErrorCode.valueOf((String) arguments.get("code")), "No.");
                        }))
                .pool("spend", HUNDRED, "pay")
                .drawOnAtCost("spend", "0.25", "odd", "echo"));
        gate.call(pay(10));
        gate.call(echo("x"));
        gate.call("odd", Map.of("code", "DENIED"));
        assertThat(spent(gate)).containsExactly("10.25");
        gate.call("odd", Map.of("code", "TOOL_FAILED"));
        assertThat(spent(gate)).containsExactly("10.5");
    }

    @Test
    void mistakesInACostStopTheStart() {
        assertThatThrownBy(() -> gate(builder ->
                        builder.pool("spend", Budget.of(9), "echo").drawOnAtCost("spend", "args.amount", "pay")))
                .hasMessageContaining("echo has no cost");
        assertThatThrownBy(() -> gate(builder -> builder.budget("pay", HUNDRED.cost("args.amont"))))
                .hasMessageContaining("amont");
        assertThatThrownBy(() -> gate(builder -> builder.budget("pay", HUNDRED.cost("tool"))))
                .hasMessageContaining("must be a number");
    }
}
