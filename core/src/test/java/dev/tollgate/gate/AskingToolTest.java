package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.approval.ApprovalRequest;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class AskingToolTest extends GateFixture {
    private static final Decision YES = new Decision.Approve("olga");
    private static final ToolCall REFUND = ToolCall.of("refund", Map.of("amount", 900));

    private static Tool refund(Tool.Handler handler) {
        return Tool.builder("refund").argument("amount", "integer", "").build(handler);
    }

    private static final Tool LARGE =
            refund((arguments, context) -> context.requireApproval("Large") + " " + arguments.get("amount"));

    /** Sends the call, and decides the one request that it leaves. */
    private static ApprovalRequest decide(Gate gate, Decision decision) {
        String id = requestId(gate.call(REFUND));
        assertThat(requestId(gate.call(REFUND))).isEqualTo(id);
        List<ApprovalRequest> waiting = records(gate).approvals().pending();
        assertThat(waiting).hasSize(1);
        records(gate).approvals().decide(id, decision);
        return waiting.get(0);
    }

    @Test
    void ruleAndTwoQuestionsAreEachAskedOnceAndTheBudgetIsDrawnOnce() {
        Gate gate = gate(builder -> builder.approval("refund")
                .budget("refund", Budget.of(5))
                .tool(refund((arguments, context) ->
                        context.requireApproval("Large") + " " + context.requireResult("Which account?") + " "
                                + context.approver().orElseThrow())));
        assertThat(decide(gate, YES).asJson()).containsEntry("rule", "tools");
        assertThat(decide(gate, YES).asJson()).containsEntry("reason", "Large").doesNotContainKeys("need", "carried");
        String id = requestId(gate.call(REFUND));
        assertThatThrownBy(() -> records(gate).approvals().decide(id, YES)).hasMessageContaining("needs a result");
        decide(gate, new Decision.Answer("ann", "DE89"));
        ToolResult result = gate.call(REFUND);
        assertThat(result.text()).isEqualTo("olga DE89 ann");
        assertThat(result.notes()).containsExactly("refund: 1/5 calls used, 4 remaining.");
        assertThat(decide(gate, YES).asJson()).containsEntry("rule", "tools");
        assertThat(export(gate)).anyMatch(line -> line.contains("\"asked\":\"Which account?\""));
        verify(gate, export(gate));
    }

    @Test
    void approvalHoldsForOneCallerAndOneReasonAndADenialEndsTheCall() {
        AtomicInteger owed = new AtomicInteger(1);
        Gate gate = gate(builder ->
                builder.tool(refund((arguments, context) -> context.requireOperatorApproval("Owed: " + owed))));
        assertThat(decide(gate, YES).ticket()).isEmpty();
        owed.set(2);
        decide(gate, new Decision.Deny("olga", "No"));
        assertThat(gate.call(REFUND).error()).contains(ErrorCode.APPROVAL_DENIED);
        owed.set(1);
        requestId(gate.call(by("bob", REFUND)));
        assertThat(gate.call(REFUND).text()).isEqualTo("olga");
    }

    @Test
    void questionCountsThoughTheToolCatchesIt() {
        Gate gate = gate(builder -> builder.tool(refund((arguments, context) -> {
            try {
                return context.requireApproval("Large");
            } catch (ToolException e) {
                return "swallowed";
            }
        })));
        decide(gate, YES);
        assertThat(gate.call(REFUND).text()).isEqualTo("olga");
    }

    @Test
    void editedArgumentsAreJudgedAgainAndCharged() {
        Gate gate = gate(builder -> builder.tool(LARGE)
                .budget("refund", Budget.ofAmount(new BigDecimal(1000)).cost("args.amount"))
                .rule(Rule.of(Effect.DENY, "refund").when("args.amount > 950")));
        decide(gate, new Decision.ApproveChanged("olga", Map.of("amount", 999L)));
        assertThat(gate.call(REFUND).error()).contains(ErrorCode.DENIED);
        decide(gate, new Decision.ApproveChanged("olga", Map.of("amount", 600L)));
        ToolResult result = gate.call(REFUND);
        assertThat(result.text()).isEqualTo("olga 600");
        assertThat(result.notes()).contains("refund: 600/1000 spent, 400 remaining.");
    }

    @Test
    void handlerAnswersAtOnceAndAnInterceptorsChangeIsMadeOnce() {
        Gate gate = gate(builder -> builder.tool(LARGE)
                .approvalHandler((call, reason) -> Optional.of(new Decision.Approve(reason)))
                .interceptor((call, next) -> next.proceed(
                        call.withArguments(Map.of("amount", call.arguments().get("amount") + "00")))));
        assertThat(gate.call(REFUND).text()).isEqualTo("Large 90000");
    }

    @Test
    void toolWhoseReasonNeverRepeatsIsStopped() {
        AtomicInteger runs = new AtomicInteger();
        Gate gate = gate(builder -> builder.approvalHandler((call, reason) -> Optional.of(YES))
                .tool(refund((arguments, context) -> context.requireApproval("Run " + runs.incrementAndGet()))));
        assertThat(gate.call(REFUND).text()).contains("more than 10 questions");
    }
}
