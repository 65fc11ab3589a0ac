package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.CallChannel;
import dev.tollgate.Content;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.testkit.TestClock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class BudgetTest extends GateFixture {
    @Test
    void remindersCountDownAndTheLastBecomesTheRefusal() {
        Gate gate = gate(builder -> builder.budget("echo", Budget.of(2)));
        String spent = "echo: 2/2 calls used, 0 remaining. This tool's budget is exhausted.";
        assertThat(gate.call(echo("a")).blocks())
                .extracting(Content::payload)
                .containsExactly("a", "echo: 1/2 calls used, 1 remaining.");
        assertThat(gate.call(echo("b")).notes()).containsExactly(spent);
        assertThat(gate.call(echo("c")).blocks()).extracting(Content::payload).containsExactly(spent);
    }

    @Test
    void refusedCallCostsNoBudgetAndShowsTheTrueCount() {
        Gate gate = gate(builder -> builder.budget("pay", Budget.of(5))
                .rule(Rule.of(Effect.DENY, "pay").when("args.amount == 2"))
                .interceptor((call, next) -> call.arguments().get("amount").equals(3L)
                        ? ToolResult.error(ErrorCode.DENIED, "no")
                        : next.proceed(call)));
        gate.call(pay(1));
        assertThat(Stream.of(2, 3, "x").map(amount -> gate.call(pay(amount))))
                .allMatch(result ->
                        result.isError() && result.notes().equals(List.of("pay: 1/5 calls used, 4 remaining.")));
    }

    @Test
    void thresholdAndCustomTextsShapeTheReminder() {
        Gate gate = gate(builder -> builder.budget(
                "echo",
                Budget.of(3)
                        .threshold(1)
                        .reminder(status -> status.remaining() + " left")
                        .exhausted(status -> "Done.")));
        assertThat(IntStream.range(0, 3).mapToObj(i -> gate.call(echo("x")).notes()))
                .containsExactly(List.of(), List.of("1 left"), List.of("Done."));
        assertThat(gate.call(echo("x")).text()).isEqualTo("Done.");
    }

    @Test
    void exemptToolShowsThePoolAndOutlivesIt() {
        Gate gate = gate(builder -> builder.pool("money", Budget.of(1), "pay").exempt("money", "echo"));
        assertThat(gate.call(echo("x")).notes()).containsExactly("money: 0/1 calls used, 1 remaining.");
        gate.call(pay(1));
        assertThat(gate.call(echo("x")).blocks())
                .extracting(Content::payload)
                .containsExactly("x", "money: 1/1 calls used, 0 remaining. This tool does not draw on it.");
    }

    @Test
    void nestedCallsDrawAndTheirLastReminderReachesTheModel() {
        Gate gate = gate(builder -> builder.pool("all", Budget.of(3), "echo", "script"));
        ToolResult result = gate.call("script", Map.of("tools", List.of("echo", "echo", "echo")));
        assertThat(result.text()).containsOnlyOnce("budget_exhausted");
        assertThat(result.notes())
                .containsExactly("all: 3/3 calls used, 0 remaining. This tool's budget is exhausted.");
    }

    @Test
    void callCancelledBeforeItStartsCostsNothingAndAsksNobody() {
        Gate gate = gate(builder -> builder.budget("echo", Budget.of(5)).approval("pay"));
        CallChannel gone = new CallChannel();
        gone.cancel();
        assertThat(Stream.of(echo("x"), pay(1))
                        .map(call -> gate.call(call, gone).error().orElseThrow()))
                .containsOnly(ErrorCode.CANCELLED);
        assertThat(records(gate).approvals().pending()).isEmpty();
        assertThat(gate.call(echo("x")).notes()).containsExactly("echo: 1/5 calls used, 4 remaining.");
    }

    @Test
    void unknownPoolFailsAtStart() {
        assertThatThrownBy(() -> gate(
                        builder -> builder.pool("money", Budget.of(1), "pay").exempt("mony", "echo")))
                .hasMessageContaining("Did you mean \"money\"?");
    }

    @Property(tries = 40, seed = "7")
    void countFollowsASimpleModel(
            @ForAll @IntRange(max = 4) int limit, @ForAll @Size(max = 30) List<@IntRange(max = 3) Integer> steps) {
        TestClock time = new TestClock();
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .withoutReceipts()
                .clock(time)
                .tool(Tool.builder("t").argument("step", "integer", "").build((arguments, context) -> {
                    if (arguments.get("step").equals(2L)) {
                        throw ToolException.invalidArguments("refused");
                    }
                    return "ok";
                }))
                .budget("t", Budget.of(limit).scope(Budget.Scope.GLOBAL).per(Duration.ofSeconds(2)))
                .build()) {
            int used = 0;
            int age = 0;
            for (int step : steps) {
                if (step == 3) {
                    time.advance(Duration.ofSeconds(1));
                    age = used == 0 ? 0 : (age + 1) % 2;
                    used = age == 0 ? 0 : used;
                    continue;
                }
                boolean runs = used < limit && step != 2;
                used += runs ? 1 : 0;
                ToolResult result = gate.call("t", Map.of("step", step));
                assertThat(result.isError()).isEqualTo(!runs);
                assertThat(result.blocks().toString()).contains("t: " + used + "/" + limit + " calls used");
            }
        }
    }
}
