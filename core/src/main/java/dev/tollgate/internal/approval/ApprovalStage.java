package dev.tollgate.internal.approval;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ApprovalHandler;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Secrets;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.call.StatementHandler;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.CanonicalJson;
import dev.tollgate.internal.text.Texts;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Holds a call until a handler or a person decides on it. Silence never approves. */
public final class ApprovalStage implements Stage {
    /** Another process may decide, so the store is polled. */
    private static final Duration POLL = Duration.ofMillis(100);

    private final Writer<Decision> decisions;
    private final Writer<Map<String, Object>> changedArguments;
    private final ApprovalSettings settings;
    private final ApprovalQueue queue;
    private final ApprovalWatch watch;
    private final Stage budgetCheck;
    private final List<Stage> judges;
    private final Predicate<Exchange> outdated;
    private final Secrets secrets;

    /**
     * @param judges the stages that changed arguments pass again
     * @param outdated whether a call that has waited must pass them again too
     */
    public ApprovalStage(
            ApprovalSettings settings,
            ApprovalQueue queue,
            ApprovalWatch watch,
            Stage budgetCheck,
            List<Stage> judges,
            Predicate<Exchange> outdated,
            Secrets secrets,
            Writer<Decision> decisions,
            Writer<Map<String, Object>> changedArguments) {
        this.decisions = decisions;
        this.changedArguments = changedArguments;
        this.settings = settings;
        this.queue = queue;
        this.watch = watch;
        this.budgetCheck = budgetCheck;
        this.judges = judges;
        this.outdated = outdated;
        this.secrets = secrets;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        Verdict verdict = exchange.verdict().orElseThrow();
        if (!verdict.needsApproval()) {
            return next.proceed(exchange);
        }
        return Stages.chain(List.of(budgetCheck, (held, rest) -> decide(held, verdict, rest)), next)
                .proceed(exchange);
    }

    private ToolResult decide(Exchange exchange, Verdict verdict, Next next) throws Exception {
        ToolCall call = exchange.call();
        for (ApprovalHandler handler : settings.handlers()) {
            Optional<Decision> decision = handler.decide(call, verdict.reason());
            if (decision.isPresent()) {
                Map<String, Object> details = details(exchange, verdict);
                String principal = call.principal().name();
                queue.record(
                        new ApprovalRequest("", "", principal, details, Instant.EPOCH, Instant.EPOCH, decision),
                        decision.get());
                return carryOut(decision.get(), exchange, verdict, next);
            }
        }
        Supplier<ApprovalRequest> open = () -> open(exchange, verdict);
        ApprovalRequest request = open.get();
        Exchange parent = exchange.parent();
        AtomicLong end = new AtomicLong(
                System.nanoTime() + (parent == null ? settings.patience() : parent.remaining()).toNanos());
        if (request.decision().isEmpty()) {
            askClient(exchange, request, () -> end.set(System.nanoTime()));
            if (System.nanoTime() - end.get() < 0) {
                exchange.channel()
                        .progress(
                                0,
                                0,
                                "Waiting for approval. An operator can run: tollgate approvals approve "
                                        + request.id());
            }
        }
        while (true) {
            boolean lastLook = System.nanoTime() - end.get() >= 0;
            // If a twin of this call used the decision, or it expired, this call needs one of its own.
            request = queue.find(request.id()).orElseGet(open);
            if (exchange.channel().isCancelled()) {
                return Stages.cancelled();
            }
            if (request.decision().isPresent()) {
                if (queue.use(request)) {
                    return carryOut(request.decision().get(), exchange, verdict, next);
                }
            } else if (lastLook) {
                return pending(request, exchange);
            } else if (!exchange.pause(POLL)) {
                return Stages.cancelled();
            }
        }
    }

    private ApprovalRequest open(Exchange exchange, Verdict verdict) {
        ApprovalQueue.Opened opened = queue.open(
                exchange.call(),
                () -> withPreview(details(exchange, verdict), exchange),
                verdict.effect() == Effect.OPERATOR_APPROVAL,
                settings.expiry());
        if (opened.isNew()) {
            watch.opened(opened.request(), settings.webhook().orElse(null));
        }
        return opened.request();
    }

    private Map<String, Object> details(Exchange exchange, Verdict verdict) {
        ToolCall call = exchange.call();
        return Json.object(
                "tool",
                call.tool(),
                "run",
                call.run(),
                "call",
                call.id(),
                "arguments",
                CanonicalJson.representable(secrets.hideIn(call.arguments())),
                "rule",
                CanonicalJson.representable(verdict.rule()),
                "reason",
                verdict.reason(),
                "external",
                exchange.entry().isExternal(),
                ApprovalRequest.REDACT,
                exchange.entry().redacted());
    }

    private Map<String, Object> withPreview(Map<String, Object> details, Exchange exchange) {
        boolean writes =
                StatementHandler.writes(exchange.tool(), exchange.call().arguments());
        details.put("writes", writes);
        if (writes && exchange.tool().handler() instanceof StatementHandler statements) {
            Map<String, Object> preview = statements.preview(exchange.call()).asJson();
            details.put("preview", requireNonNull(CanonicalJson.representable(secrets.hideIn(preview))));
        }
        return details;
    }

    private void askClient(Exchange exchange, ApprovalRequest request, Runnable stopWaiting) {
        Optional<ClientChannel.Question> question = ApprovalForm.question(request);
        if (question.isEmpty() || !(exchange.channel() instanceof ClientChannel client) || !client.canAsk()) {
            return;
        }
        // A call can need two approvals, so the reply that it brings may be to its other question.
        Optional<ApprovalRequest> answered =
                client.reply().flatMap(reply -> queue.byTicket(request.principal(), reply.ticket()));
        answered.ifPresent(owner -> record(owner, client.reply().orElseThrow()));
        boolean answeredHere =
                answered.filter(owner -> owner.id().equals(request.id())).isPresent();
        if (answeredHere
                || !client.ask(question.get(), reply -> {
                    record(request, reply);
                    stopWaiting.run();
                })) {
            stopWaiting.run();
        }
    }

    private void record(ApprovalRequest request, ClientChannel.Reply reply) {
        try {
            ApprovalForm.decision(request, reply).ifPresent(decision -> queue.decide(request.id(), decision));
        } catch (IllegalArgumentException decidedAlready) {
            LoggerFactory.getLogger(ApprovalStage.class)
                    .info("A client's reply to request {} came too late", request.id());
        }
    }

    private static ToolResult pending(ApprovalRequest request, Exchange exchange) {
        boolean asked = exchange.channel() instanceof ClientChannel client
                && client.canAsk()
                && ApprovalForm.question(request).isPresent();
        return ToolResult.error(
                        ErrorCode.APPROVAL_PENDING,
                        exchange.call().tool() + " has not run: it waits for a person's approval, as request "
                                + request.id()
                                + ", until " + request.expires().truncatedTo(ChronoUnit.SECONDS)
                                + ". Tell the user. Once it is approved, send the same call again, with the same arguments."
                                + (asked
                                        ? " The client's form brought no yes or no, and may not have been shown. Unless the user refused, an operator can run: tollgate approvals approve "
                                                + request.id()
                                        : ""))
                .withMeta(ResultKeys.APPROVAL, request.id());
    }

    private ToolResult carryOut(Decision decision, Exchange exchange, Verdict verdict, Next next) {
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
            return judgeAgain(exchange, verdict, next)
                    .withNote("The approver changed the arguments to "
                            + Texts.cut(Json.write(secrets.hideIn(changed.arguments())), 2000) + ".");
        }
        return outdated.test(exchange) ? judgeAgain(exchange, verdict, next) : next.proceed(exchange);
    }

    /** The approval stands unless the new verdict is stricter than the one that was approved. */
    private ToolResult judgeAgain(Exchange exchange, Verdict approved, Next next) {
        Stage sameAuthority =
                (judged, rest) -> judged.verdict().orElseThrow().effect().compareTo(approved.effect()) > 0
                        ? apply(judged, rest)
                        : rest.proceed(judged);
        return Stages.chain(judges, Stages.chain(List.of(sameAuthority), next)).proceed(exchange);
    }
}
