package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.CallChannel;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Together;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ApprovalTest extends GateFixture {
    @Test
    void approvalBindsThePrincipalTheToolAndTheArguments() {
        Gate gate = gate(builder -> builder.approval("pay"));
        String id = requestId(gate.call(by("ann", pay(5))));
        assertThat(requestId(gate.call(by("ann", pay(5))))).isEqualTo(id);
        records(gate).approvals().decide(id, new Decision.Approve("olga"));
        assertThat(requestId(gate.call(by("bob", pay(5))))).isNotEqualTo(id);
        assertThat(requestId(gate.call(by("ann", pay(6))))).isNotEqualTo(id);
        assertThat(receipt(gate, gate.call(by("ann", pay("5")))))
                .containsEntry("outcome", "ok")
                .containsEntry("approver", "olga")
                .containsEntry("verdict", "approval");
        assertThat(paid).hasSize(1);
    }

    @Test
    void waitingCallRunsOnceApproved() throws Exception {
        Gate gate = gate(builder -> builder.approval("pay").approvalTimes(Duration.ofMinutes(2), Duration.ofHours(1)));
        Future<ToolResult> call = Together.start(() -> gate.call(pay(5)));
        records(gate).approvals().decide(awaitRequest(gate), new Decision.Approve("olga"));
        assertThat(call.get().text()).isEqualTo("{\"paid\":5}");
    }

    @Test
    void nestedCallWaitsWithinItsParentsDeadline() throws Exception {
        Gate gate = gate(builder -> builder.approval("echo"));
        Future<ToolResult> call = Together.start(() -> gate.call("script", Map.of("tools", List.of("echo"))));
        records(gate).approvals().decide(awaitRequest(gate), new Decision.Deny("olga", "Not today"));
        assertThat(call.get().text()).contains("approval_denied", "Reason: Not today.");
    }

    @Test
    void cancelledCallStopsWaiting() throws Exception {
        Gate gate = gate(builder -> builder.approval("pay").approvalTimes(Duration.ofMinutes(2), Duration.ofHours(1)));
        CallChannel channel = new CallChannel();
        Future<ToolResult> call = Together.start(() -> gate.call(pay(5), channel));
        awaitRequest(gate);
        channel.cancel();
        assertThat(call.get().error()).contains(ErrorCode.CANCELLED);
    }

    @Test
    void approvalExpires() {
        Gate gate = gate(builder -> builder.approval("pay"));
        String id = requestId(gate.call(pay(5)));
        records(gate).approvals().decide(id, new Decision.Approve("olga"));
        clock.advance(Duration.ofHours(1));
        assertThat(requestId(gate.call(pay(5)))).isNotEqualTo(id);
    }

    @Test
    void firstDecisionStands() {
        Gate gate = gate(builder -> builder.approval("pay"));
        String id = requestId(gate.call(pay(5)));
        records(gate).approvals().decide(id, new Decision.Deny("olga", ""));
        assertThatThrownBy(() -> records(gate).approvals().decide(id, new Decision.Approve("ivan")))
                .hasMessageContaining("is waiting");
        assertThat(gate.call(pay(5)).error()).contains(ErrorCode.APPROVAL_DENIED);
    }

    @Test
    void changedArgumentsAreValidatedAndJudgedAgain() {
        Gate gate = gate(builder -> builder.approval("pay")
                .rule(Rule.of(Effect.DENY, "pay").when("args.amount > 100"))
                .rule(Rule.of(Effect.OPERATOR_APPROVAL, "pay").when("args.amount == 50")));
        Function<Object, ToolResult> change = amount -> {
            records(gate)
                    .approvals()
                    .decide(
                            requestId(gate.call(pay(5))),
                            new Decision.ApproveChanged("olga", Map.of("amount", amount)));
            return gate.call(pay(5));
        };
        assertThat(change.apply(500).error()).contains(ErrorCode.DENIED);
        assertThat(change.apply("many").error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(change.apply(50).error()).contains(ErrorCode.APPROVAL_PENDING);
        ToolResult result = change.apply(3);
        assertThat(result.notes()).containsExactly("The approver changed the arguments to {\"amount\":3}.");
        assertThat(receipt(gate, result))
                .containsEntry("arguments", Map.of("amount", 3L))
                .containsEntry("requested", Map.of("amount", 5L));
        assertThat(paid).containsExactly(Map.of("amount", 3L));
    }

    @Test
    void nobodyIsAskedAboutACallWhoseBudgetIsSpent() {
        Gate gate = gate(builder -> builder.approval("pay").budget("pay", Budget.of(0)));
        assertThat(gate.call(pay(5)).error()).contains(ErrorCode.BUDGET_EXHAUSTED);
        assertThat(records(gate).approvals().pending()).isEmpty();
    }

    @Test
    void handlersDecideFirstInOrderAndOneThatThrowsApprovesNothing() {
        Gate gate = gate(builder -> builder.approval("pay")
                .approvalHandler((call, reason) -> 10 / (Long) call.arguments().get("amount") == 10
                        ? Optional.of(new Decision.Approve("small"))
                        : Optional.empty())
                .approvalHandler((call, reason) -> (Long) call.arguments().get("amount") < 3
                        ? Optional.of(new Decision.Deny("second", "No"))
                        : Optional.empty()));
        assertThat(Stream.of(0, 1, 2, 3)
                        .map(amount -> gate.call(pay(amount))
                                .error()
                                .map(ErrorCode::wireName)
                                .orElse("ok")))
                .containsExactly("internal", "ok", "approval_denied", "approval_pending");
    }

    @Test
    void externalToolGetsItsResultWithTheApproval() {
        Gate gate = gate(builder -> builder.externalTool(
                Tool.builder("weigh").outputSchema(Map.of("type", "object", "required", List.of("kg")))));
        String id = requestId(gate.call("weigh", Map.of()));
        assertThatThrownBy(() -> records(gate).approvals().decide(id, new Decision.Approve("olga")))
                .hasMessageContaining("needs a result");
        records(gate).approvals().decide(id, new Decision.Answer("olga", Map.of("kg", 7)));
        assertThat(gate.call("weigh", Map.of()).text()).isEqualTo("{\"kg\":7}");
        records(gate)
                .approvals()
                .decide(requestId(gate.call("weigh", Map.of())), new Decision.Answer("olga", Map.of("lb", 7)));
        assertThat(gate.call("weigh", Map.of()).error()).contains(ErrorCode.RESULT_WITHHELD);
    }

    @Test
    void queueOfOnePrincipalIsBounded() {
        Gate gate = gate(builder -> builder.approval("pay").withoutReceipts());
        IntStream.range(0, 100).forEach(i -> requestId(gate.call(pay(i))));
        assertThat(gate.call(pay(100)).error()).contains(ErrorCode.BUSY);
        assertThat(gate.call(by("bob", pay(100))).error()).contains(ErrorCode.APPROVAL_PENDING);
    }

    private static String awaitRequest(Gate gate) throws Exception {
        Eventually.holds("a request", () -> !records(gate).approvals().pending().isEmpty());
        return records(gate).approvals().pending().get(0).id();
    }
}
