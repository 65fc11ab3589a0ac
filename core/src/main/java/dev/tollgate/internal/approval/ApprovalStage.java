package dev.tollgate.internal.approval;

import dev.tollgate.Decision;
import dev.tollgate.ErrorCode;
import dev.tollgate.Secrets;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.call.ToolQuestions;
import dev.tollgate.internal.call.ToolQuestions.ToolQuestion;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Holds a call that a rule or its own tool wants approved, and carries out the decision. */
public final class ApprovalStage implements Stage {
    private static final int MAX_QUESTIONS = 10;

    private final Writer<Decision> decisions;
    private final Writer<Map<String, Object>> changedArguments;
    private final ApprovalDesk desk;
    private final Stage budgetCheck;
    private final Stage validation;
    private final Stage policy;
    private final Consumer<Exchange> newPreparation;
    private final Secrets secrets;

    /** A call that has waited passes the policy again, and changed arguments pass validation too. */
    public ApprovalStage(
            ApprovalDesk desk,
            Stage budgetCheck,
            Stage validation,
            Stage policy,
            Consumer<Exchange> newPreparation,
            Secrets secrets,
            Writer<Decision> decisions,
            Writer<Map<String, Object>> changedArguments) {
        this.decisions = decisions;
        this.changedArguments = changedArguments;
        this.desk = desk;
        this.budgetCheck = budgetCheck;
        this.validation = validation;
        this.policy = policy;
        this.newPreparation = newPreparation;
        this.secrets = secrets;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        Verdict verdict = exchange.verdict().orElseThrow();
        if (!verdict.needsApproval()) {
            return next.proceed(exchange);
        }
        ApprovalDesk.Need need = new ApprovalDesk.Need(verdict, exchange.entry().isExternal(), false);
        Stage decide = (held, rest) -> desk.obtain(
                held, need, obtained -> carryOut(obtained.decision(), obtained.waited(), held, verdict, rest));
        return Stages.chain(List.of(budgetCheck, decide), next).proceed(exchange);
    }

    /** The stage that takes a tool's own question to the desk, and with the answer runs the stages below anew. */
    public ToolResult answerTool(Exchange exchange, Next next) throws Exception {
        return answerTool(exchange, next, 0);
    }

    private ToolResult answerTool(Exchange exchange, Next next, int answered) throws Exception {
        Map<String, Object> arguments = exchange.call().arguments();
        Verdict judged = exchange.verdict().orElseThrow();
        ToolResult result = next.proceed(exchange);
        ToolQuestions questions = ToolQuestions.of(exchange);
        ToolQuestion question = questions.take().orElse(null);
        if (question == null) {
            return result;
        }
        if (answered == MAX_QUESTIONS) {
            return ToolResult.error(
                    ErrorCode.TOOL_FAILED,
                    exchange.call().tool() + " asked more than " + MAX_QUESTIONS
                            + " questions in one call, which is the limit. Its reason may differ each time it runs. Tell the user.");
        }
        boolean intercepted = !exchange.call().arguments().equals(arguments);
        if (intercepted) {
            // An interceptor will make its change again.
            changedArguments.set(exchange, arguments);
        }
        Verdict asked = new Verdict(
                question.effect().compareTo(judged.effect()) < 0 ? judged.effect() : question.effect(),
                "asked",
                question.reason());
        Next again = Stages.chain(List.of((held, rest) -> answerTool(held, rest, answered + 1)), next);
        return desk.obtain(exchange, new ApprovalDesk.Need(asked, question.wantsResult(), true), obtained -> {
            Decision decision = obtained.decision();
            boolean edited = decision instanceof Decision.ApproveChanged changed
                    && !changed.arguments().equals(arguments);
            if (edited) {
                questions.forgetAnswers();
            }
            if (!(decision instanceof Decision.Deny)) {
                questions.answer(question, decision);
            }
            // An answer is for the tool, and must not stand in for its result.
            return carryOut(
                    decision instanceof Decision.Answer ? new Decision.Approve(decision.by()) : decision,
                    obtained.waited() || intercepted,
                    exchange,
                    edited ? asked : judged,
                    again);
        });
    }

    private ToolResult carryOut(Decision decision, boolean outdated, Exchange exchange, Verdict verdict, Next next) {
        decisions.set(exchange, decision);
        if (decision instanceof Decision.Deny deny) {
            String reason = deny.reason().isBlank()
                    ? ""
                    : " Reason: " + Texts.sentence(Texts.cut(deny.reason().strip(), 2000));
            return ToolResult.error(
                    ErrorCode.APPROVAL_DENIED,
                    "This call of " + exchange.call().tool() + " was not approved." + reason
                            + " Do not send it again unless the user asks.");
        }
        if (decision instanceof Decision.ApproveChanged changed
                && !changed.arguments().equals(exchange.call().arguments())) {
            changedArguments.set(exchange, changed.arguments());
            return checkAgain(List.of(validation, policy), exchange, verdict, next)
                    .withNote("The approver changed the arguments to "
                            + Texts.cut(Json.write(secrets.hideIn(changed.arguments())), 2000) + ".");
        }
        if (!outdated) {
            return next.proceed(exchange);
        }
        newPreparation.accept(exchange);
        return checkAgain(List.of(policy), exchange, verdict, next);
    }

    /** The approval stands unless the new verdict is stricter than the one that was approved. */
    private ToolResult checkAgain(List<Stage> checks, Exchange exchange, Verdict approved, Next next) {
        Stage sameAuthority =
                (judged, rest) -> judged.verdict().orElseThrow().effect().compareTo(approved.effect()) > 0
                        ? apply(judged, rest)
                        : rest.proceed(judged);
        return Stages.chain(checks, Stages.chain(List.of(sameAuthority), next)).proceed(exchange);
    }
}
