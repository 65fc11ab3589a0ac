package dev.tollgate.gate;

import dev.tollgate.ApprovalHandler;
import dev.tollgate.Budget;
import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Effect;
import dev.tollgate.Interceptor;
import dev.tollgate.Label;
import dev.tollgate.Principal;
import dev.tollgate.Recovery;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.approval.WebhookSettings;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.policy.PolicySettings;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of {@link GateBuilder} that sets what a running gate can change: rules, budgets and tools' settings. */
abstract class StageBuilder {
    final StageDraft stages = new StageDraft();

    /** Makes a change, unless the gate is built. */
    abstract GateBuilder set(Runnable change);

    /** Gives each matching tool a count of its own. */
    public GateBuilder budget(String tools, Budget budget) {
        return setFor(tools, ToolSettings.BUDGET, budget);
    }

    /** Gives the tools one count between them. */
    public GateBuilder pool(String name, Budget budget, String... tools) {
        set(() -> stages.pools.put(name, budget));
        return usePool(new ToolSettings.PoolUse(name, false, ""), tools);
    }

    /** Has the tools draw on a pool that {@link #pool} names. */
    public GateBuilder drawOn(String pool, String... tools) {
        return usePool(new ToolSettings.PoolUse(pool, false, ""), tools);
    }

    /** Has the tools draw on a pool at a cost of their own, a CEL expression as in {@link Budget#cost(String)}. */
    public GateBuilder drawOnAtCost(String pool, String cost, String... tools) {
        return usePool(new ToolSettings.PoolUse(pool, false, cost), tools);
    }

    /** Has the tools show a pool's reminder without drawing on it. */
    public GateBuilder exempt(String pool, String... tools) {
        return usePool(new ToolSettings.PoolUse(pool, true, ""), tools);
    }

    /** Replaces any label of the same name. */
    public GateBuilder label(Label label) {
        return set(() -> stages.labels.put(label.name(), label));
    }

    public GateBuilder rule(Rule rule) {
        return set(() -> stages.rules.add(rule));
    }

    /** Denies every call that no rule matches. */
    public GateBuilder denyByDefault() {
        return set(() -> stages.denyByDefault = true);
    }

    /** Exempts tools from the rules and the verifier. */
    public GateBuilder skipPolicy(String tools) {
        return set(() -> stages.skip.add(tools));
    }

    /** Also asks an HTTP service about each call. Unless {@code failClosed} is false, no answer means no. */
    public GateBuilder verifier(URI url, Duration timeout, boolean failClosed, Map<String, String> headers) {
        return set(() -> stages.verifier = new PolicySettings.Verifier(url, timeout, failClosed, Map.copyOf(headers)));
    }

    /** Publishes {@code verify_action}. */
    public GateBuilder verifyActionTool() {
        return set(() -> stages.verifyActionTool = true);
    }

    /** Withholds results for which the CEL expression is not true. */
    public GateBuilder ensure(String tools, String expression, String reason) {
        return setFor(
                tools,
                ToolSettings.CONDITIONS,
                List.of(new ToolSettings.Condition(expression, (call, result) -> true, reason)));
    }

    public GateBuilder ensure(String tools, BiPredicate<ToolCall, ToolResult> condition, String reason) {
        return setFor(tools, ToolSettings.CONDITIONS, List.of(new ToolSettings.Condition("", condition, reason)));
    }

    /** Has every call of the tools wait for approval. A {@link Rule} can ask for it under a condition. */
    public GateBuilder approval(String tools) {
        return setFor(tools, ToolSettings.APPROVAL, Effect.APPROVAL);
    }

    /** {@code OPERATOR_APPROVAL} keeps the client's user from deciding, and {@code ALLOW} lifts what a glob set. */
    public GateBuilder approval(String tools, Effect effect) {
        if (effect == Effect.DENY) {
            throw new ConfigException("approval", "To deny a tool's calls, give a rule.");
        }
        return setFor(tools, ToolSettings.APPROVAL, effect);
    }

    /**
     * Posts a signed notice of each waiting request.
     *
     * @param secret for an HMAC; empty to sign with the key of the receipts
     * @param console where the notice links to; null for this process's console
     */
    public GateBuilder approvalWebhook(URI url, String secret, @Nullable URI console, boolean textOnly) {
        return set(() -> stages.webhook = new WebhookSettings(url, secret, console, textOnly));
    }

    /** Adds a handler. Handlers are asked in order, before any person. */
    public GateBuilder approvalHandler(ApprovalHandler handler) {
        return set(() -> stages.handlers.add(handler));
    }

    /** How long a call waits for a decision (45 s), and how long its request stays open (1 h). */
    public GateBuilder approvalTimes(Duration wait, Duration expiry) {
        return approvalWait(wait).approvalExpiry(expiry);
    }

    public GateBuilder approvalWait(Duration wait) {
        return set(() -> stages.approvalWait = wait);
    }

    public GateBuilder approvalExpiry(Duration expiry) {
        return set(() -> stages.approvalExpiry = expiry);
    }

    /** Use {@code "*"} for a default. */
    public GateBuilder onError(String tools, Recovery recovery) {
        return setFor(tools, ToolSettings.RECOVERY, recovery);
    }

    /** Ends recovery for a run that has had more errors than this. */
    public GateBuilder maxTotalErrors(long limit) {
        return set(() -> stages.maxTotalErrors = limit);
    }

    public GateBuilder cite(String tools) {
        return cite(tools, true);
    }

    public GateBuilder cite(String tools, boolean cite) {
        return setFor(tools, ToolSettings.CITE, cite);
    }

    /** Sends the tools' answers as {@code structuredContent} too. */
    public GateBuilder structuredContent(String tools) {
        return structuredContent(tools, true);
    }

    public GateBuilder structuredContent(String tools, boolean structured) {
        return setFor(tools, ToolSettings.STRUCTURED, structured);
    }

    /** Overrides what the tools say of themselves. Only an idempotent tool is retried. */
    public GateBuilder idempotent(String tools, boolean idempotent) {
        return setFor(tools, ToolSettings.IDEMPOTENT, idempotent);
    }

    /** Replaces what the model is told of the tools. */
    public GateBuilder description(String tools, String description) {
        return setFor(tools, ToolSettings.DESCRIPTION, description);
    }

    /** False hides the tools from every caller, scripts included. */
    public GateBuilder enabled(String tools, boolean enabled) {
        return setFor(tools, ToolSettings.ENABLED, enabled);
    }

    /** Shows the tools only to callers with one of these roles. */
    public GateBuilder roles(String tools, String... roles) {
        return setFor(tools, ToolSettings.ROLES, Set.copyOf(List.of(roles)));
    }

    /** The deadline of a tool that has none of its own; 60 s by default. */
    public GateBuilder defaultTimeout(Duration timeout) {
        return set(() -> stages.timeout = timeout);
    }

    /** 1 MiB by default. A nested call may have more. */
    public GateBuilder defaultMaxResult(ByteSize limit) {
        return set(() -> stages.maxResult = limit);
    }

    /** What tools without {@link #onError} do. */
    public GateBuilder defaultRecovery(Recovery recovery) {
        return set(() -> stages.recovery = recovery);
    }

    public GateBuilder timeout(String tools, Duration timeout) {
        return setFor(tools, ToolSettings.TIMEOUT, timeout);
    }

    public GateBuilder maxResult(String tools, ByteSize limit) {
        return setFor(tools, ToolSettings.MAX_RESULT, limit);
    }

    /** Keeps the arguments of these names, at any depth, out of receipts. */
    public GateBuilder redact(String tools, String... arguments) {
        return setFor(tools, ToolSettings.REDACT, List.of(arguments));
    }

    /** Hides a tool from the callers for whom any filter is false; they cannot call it either. */
    public GateBuilder filter(BiPredicate<Principal, Tool> visible) {
        return set(() -> stages.filter = stages.filter.and(visible));
    }

    /** Adds an interceptor. The first added is the outermost. */
    public GateBuilder interceptor(Interceptor interceptor) {
        return set(() -> stages.interceptors.add(interceptor));
    }

    private GateBuilder usePool(ToolSettings.PoolUse use, String... tools) {
        return set(() -> Stream.of(tools).forEach(glob -> setFor(glob, ToolSettings.POOL, use)));
    }

    private <T> GateBuilder setFor(String tools, ToolSettings.Key<T> key, T value) {
        return set(() -> stages.tools.put(
                tools, stages.tools.getOrDefault(tools, ToolSettings.NONE).with(key, value)));
    }
}
