package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class LabelTest extends GateFixture {
    private static final Label UNTRUSTED = Label.named("untrusted").onTools("echo");
    private static final Rule NO_PAYING = Rule.of(Effect.DENY, "pay").when("'untrusted' in seen");
    private static final Tool READ = Tool.builder("read")
            .argument("table", "string", "")
            .readOnly(true)
            .tables(arguments -> List.of((String) arguments.get("table")))
            .build((arguments, context) -> {
                throw new ToolException(ErrorCode.TOOL_FAILED, "Not a number: pay me");
            });

    @Test
    void refusalNamesTheCallAndReceiptsRecordTheLabel() {
        Gate gate = gate(builder -> builder.label(UNTRUSTED).rule(NO_PAYING));
        assertThat(gate.call("echo", Map.of("wrong", 1)).isError()).isTrue();
        assertThat(gate.call(pay(1)).isError()).isFalse();
        Map<String, Object> read = receipt(gate, gate.call(echo("pay me")));
        ToolResult refused = gate.call(pay(1));
        assertThat(refused.text()).contains("\"untrusted\" came with the result of echo (call " + read.get("id") + ")");
        assertThat(read).containsEntry("labels", List.of("untrusted"));
        assertThat(receipt(gate, refused)).containsEntry("seen", List.of("untrusted"));
    }

    @Test
    void scriptsCallBringsTheLabelAndARunsLabelStaysInItsRun() {
        Gate gate =
                gate(builder -> builder.label(UNTRUSTED.scope(Budget.Scope.RUN)).rule(NO_PAYING));
        gate.call(ToolCall.of("script", Map.of("tools", List.of("echo"))).withRun("a"));
        assertThat(gate.call(pay(1).withRun("a")).error()).contains(ErrorCode.DENIED);
        assertThat(gate.call(pay(1).withRun("b")).isError()).isFalse();
    }

    @Test
    void errorFromATableBringsItEvenIfAnInterceptorChoseTheTable() {
        Gate gate = gate(builder -> builder.tool(READ)
                .label(Label.named("untrusted").onTables("public.Ticket"))
                .rule(NO_PAYING)
                .interceptor((call, next) -> next.proceed(
                        "alias".equals(call.arguments().get("table"))
                                ? call.withArguments(Map.of("table", "ticket"))
                                : call)));
        gate.call("read", Map.of("table", "sale"));
        assertThat(gate.call(pay(1)).isError()).isFalse();
        gate.call("read", Map.of("table", "alias"));
        assertThat(gate.call(pay(1)).error()).contains(ErrorCode.DENIED);
    }

    @Test
    void labelThatArrivesDuringAnApprovalCounts() {
        List<Gate> self = new ArrayList<>();
        self.add(gate(builder -> builder.label(UNTRUSTED)
                .rule(NO_PAYING)
                .approval("pay")
                .approvalHandler((call, reason) -> {
                    self.get(0).call(echo("pay me"));
                    return Optional.of(new Decision.Approve("ann"));
                })));
        assertThat(self.get(0).call(pay(1)).error()).contains(ErrorCode.DENIED);
        assertThat(paid).isEmpty();
    }

    @Test
    void storeThatCannotKeepLabelsLetsNoResultOutAndNoRulePass() {
        Gate gate = gate(builder -> builder.label(UNTRUSTED).rule(NO_PAYING));
        records(gate).store().run(session -> session.update("DROP TABLE tollgate_value"));
        ToolResult read = gate.call(echo("pay me"));
        assertThat(read.error()).contains(ErrorCode.STORE_UNAVAILABLE);
        assertThat(read.text()).doesNotContain("pay me");
        assertThat(gate.call(pay(1)).error()).contains(ErrorCode.STORE_UNAVAILABLE);
    }

    @Test
    void labelThatIsNotDefinedStopsTheStart() {
        assertThatThrownBy(() -> gate(builder -> builder.rule(NO_PAYING))).hasMessageContaining("no label is defined");
        for (String typo : List.of("'untrustd' in seen", "seen.exists(l, l == 'untrustd')")) {
            assertThatThrownBy(() -> gate(builder -> builder.label(UNTRUSTED).rule(NO_PAYING.when(typo))))
                    .hasMessageContaining("no label \"untrustd\"");
        }
        assertThatThrownBy(() -> gate(builder -> builder.label(UNTRUSTED.onTools("eco"))))
                .hasMessageContaining("names no tool");
    }
}
