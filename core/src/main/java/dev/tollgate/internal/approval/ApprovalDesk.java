package dev.tollgate.internal.approval;

import dev.tollgate.ApprovalHandler;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Secrets;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.caller.CallerStage;
import dev.tollgate.internal.caller.ResultBinding;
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
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Gets a decision for a call: from a handler, the client's user or an operator. Silence never approves. */
public final class ApprovalDesk {
    /** @param byTool whether the running tool asks, and not a rule */
    record Need(Verdict verdict, boolean wantsResult, boolean byTool) {
        boolean operatorOnly() {
            return verdict.effect() == Effect.OPERATOR_APPROVAL;
        }

        String key(Exchange exchange) {
            return ApprovalQueue.fingerprint(
                    exchange.call(),
                    byTool ? List.of(operatorOnly(), wantsResult, verdict.reason()) : operatorOnly(),
                    callerDigest(exchange));
        }

        boolean isMetBy(Decision decision) {
            return !byTool || decision instanceof Decision.Deny || wantsResult == decision instanceof Decision.Answer;
        }
    }

    /** @param waited whether the call had to wait for it, so that its facts may have changed */
    record Obtained(Decision decision, boolean waited) {}

    /** Another process may decide, so the store is polled. */
    private static final Duration POLL = Duration.ofMillis(100);

    private static final int MAX_REASON_LENGTH = 2000;

    /** The decisions that a call has used, as the store spells them, by the keys of their needs. */
    private static final Exchange.Key<Map<String, Object>> USED = new Exchange.Key<>(Json::object);

    private final ApprovalSettings settings;
    private final ApprovalQueue queue;
    private final ApprovalWatch watch;
    private final CallerStage callers;
    private final Secrets secrets;

    public ApprovalDesk(
            ApprovalSettings settings, ApprovalQueue queue, ApprovalWatch watch, CallerStage callers, Secrets secrets) {
        this.settings = settings;
        this.queue = queue;
        this.watch = watch;
        this.callers = callers;
        this.secrets = secrets;
    }

    /** Goes on with the decision, or ends the call as pending or cancelled. */
    ToolResult obtain(Exchange exchange, Need need, Function<Obtained, ToolResult> then) throws Exception {
        ToolCall call = exchange.call();
        String principal = call.principal().name();
        String key = need.key(exchange);
        Map<String, Object> used = exchange.state(USED);
        if (used.get(key) instanceof String earlier) {
            return then.apply(new Obtained(StoredDecision.parse(earlier).decision(), false));
        }
        // A call that went on to ask for more resumes there, or its earlier approvals would be asked for again.
        Optional<ApprovalRequest> later = queue.carrying(principal, asSent(exchange), key);
        boolean askedHandlers = later.isEmpty() && !settings.handlers().isEmpty();
        for (ApprovalHandler handler : askedHandlers ? settings.handlers() : List.<ApprovalHandler>of()) {
            Optional<Decision> decision =
                    handler.decide(call, need.verdict().reason()).filter(need::isMetBy);
            if (decision.isPresent()) {
                queue.record(
                        new ApprovalRequest(
                                "", "", principal, details(exchange, need), Instant.EPOCH, Instant.EPOCH, decision),
                        decision.get());
                used.put(key, text(decision.get()));
                return then.apply(new Obtained(decision.get(), true));
            }
        }
        return await(exchange, later, () -> open(exchange, need), (request, waited) -> {
            Decision decision = request.decision().orElseThrow();
            callers.approvedUnder(exchange, request.details().get(ResultBinding.FIELD));
            used.putAll(request.carried());
            used.put(request.details().get(ApprovalRequest.NEED) instanceof String own ? own : key, text(decision));
            return then.apply(new Obtained(
                    decision instanceof Decision.Deny
                            ? decision
                            : StoredDecision.parse(Json.string(used, key)).decision(),
                    waited || askedHandlers));
        });
    }

    private static String text(Decision decision) {
        return new StoredDecision(decision, "", Instant.EPOCH, false).text();
    }

    /** Stands for the call as its caller would send it again, before any change of its arguments. */
    private static String asSent(Exchange exchange) {
        return ApprovalQueue.fingerprint(
                exchange.requested().map(exchange.call()::withArguments).orElse(exchange.call()),
                "asked",
                callerDigest(exchange));
    }

    private static String callerDigest(Exchange exchange) {
        return ResultBinding.digest(exchange.tool(), exchange.call().principal());
    }

    private ToolResult await(
            Exchange exchange,
            Optional<ApprovalRequest> known,
            Supplier<ApprovalRequest> open,
            BiFunction<ApprovalRequest, Boolean, ToolResult> decided)
            throws InterruptedException {
        ApprovalRequest request = known.orElseGet(open);
        Exchange parent = exchange.parent();
        AtomicLong end = new AtomicLong(
                System.nanoTime() + (parent == null ? settings.patience() : parent.remaining()).toNanos());
        boolean waited = request.decision().isEmpty();
        if (waited) {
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
            waited |= request.decision().isEmpty();
            if (exchange.channel().isCancelled()) {
                return Stages.cancelled();
            }
            if (request.decision().isPresent()) {
                if (queue.use(request)) {
                    return decided.apply(request, waited);
                }
            } else if (lastLook) {
                return pending(request, exchange);
            } else if (!exchange.pause(POLL)) {
                return Stages.cancelled();
            }
        }
    }

    private ApprovalRequest open(Exchange exchange, Need need) {
        ApprovalQueue.Opened opened = queue.open(
                exchange.call().principal().name(),
                (need.byTool() ? asSent(exchange) : "") + need.key(exchange),
                () -> withFacts(details(exchange, need), exchange),
                need.operatorOnly(),
                settings.expiry());
        if (opened.isNew()) {
            watch.opened(opened.request(), settings.webhook().orElse(null));
        }
        return opened.request();
    }

    private Map<String, Object> details(Exchange exchange, Need need) {
        Verdict verdict = need.verdict();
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
                need.byTool()
                        ? Texts.visible(Texts.cut(secrets.hide(verdict.reason()), MAX_REASON_LENGTH))
                        : verdict.reason(),
                "external",
                need.wantsResult(),
                ApprovalRequest.NEED,
                need.byTool() ? need.key(exchange) : null,
                ApprovalRequest.CARRIED,
                need.byTool() ? exchange.state(USED) : null,
                ApprovalRequest.REDACT,
                exchange.entry().redacted());
    }

    private Map<String, Object> withFacts(Map<String, Object> details, Exchange exchange) {
        details.put(ResultBinding.FIELD, callers.forRequest(exchange));
        details.put("writes", exchange.preparation().writes());
        exchange.preparation()
                .preview()
                .map(preview -> CanonicalJson.representable(secrets.hideIn(PreviewJson.of(preview))))
                .ifPresent(preview -> details.put("preview", preview));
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
            LoggerFactory.getLogger(ApprovalDesk.class)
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
}
