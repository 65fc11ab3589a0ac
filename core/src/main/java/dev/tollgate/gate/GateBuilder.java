package dev.tollgate.gate;

import dev.tollgate.ApprovalHandler;
import dev.tollgate.Budget;
import dev.tollgate.ByteSize;
import dev.tollgate.Effect;
import dev.tollgate.Interceptor;
import dev.tollgate.Principal;
import dev.tollgate.Recovery;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.internal.call.Entry;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.engine.Engine;
import dev.tollgate.internal.engine.GateSettings;
import dev.tollgate.internal.policy.PolicySettings;
import dev.tollgate.internal.store.Home;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects what a gate is made of; each setting has a twin in config. Not thread-safe, and builds one gate.
 *
 * <p>A parameter called {@code tools} is a published name or a glob such as {@code shop_*}. One that matches no tool
 * fails {@link #build}.
 */
public final class GateBuilder {
    private @Nullable GateSettings unbuilt = new GateSettings();

    GateBuilder() {}

    /** Adds a toolset, which the gate closes. */
    public GateBuilder toolset(Toolset toolset) {
        return toolset("toolset" + (settings().toolsets.size() + 1), "", toolset);
    }

    /** Adds a toolset under a name for messages, with a prefix for its tools. */
    public GateBuilder toolset(String name, String prefix, Toolset toolset) {
        return set(settings -> settings.toolsets.add(new GateSettings.Mounted(name, prefix, toolset)));
    }

    public GateBuilder tool(Tool tool) {
        return toolset(tool.name(), "", context -> List.of(tool));
    }

    /** Adds a tool that has no code: an approval handler or a person gives each result. */
    public GateBuilder externalTool(Tool.Builder declaration) {
        return tool(declaration.build(Entry.EXTERNAL));
    }

    /** Gives each matching tool a count of its own. */
    public GateBuilder budget(String tools, Budget budget) {
        return set(settings -> settings.tool(tools).budget = budget);
    }

    /** Gives the tools one count between them. */
    public GateBuilder pool(String name, Budget budget, String... tools) {
        settings().pools.put(name, budget);
        return usePool(new ToolSettings.PoolUse(name, false), tools);
    }

    /** Has the tools show a pool's reminder without drawing on it. */
    public GateBuilder exempt(String pool, String... tools) {
        return usePool(new ToolSettings.PoolUse(pool, true), tools);
    }

    public GateBuilder rule(Rule rule) {
        return set(settings -> settings.policy.rules.add(rule));
    }

    /** Denies every call that no rule matches. */
    public GateBuilder denyByDefault() {
        return set(settings -> settings.policy.denyByDefault = true);
    }

    /** Exempts tools from the rules and the verifier. */
    public GateBuilder skipPolicy(String tools) {
        return set(settings -> settings.policy.skip.add(tools));
    }

    /** Also asks an HTTP service about each call. Unless {@code failClosed} is false, no answer means no. */
    public GateBuilder verifier(URI url, Duration timeout, boolean failClosed, Map<String, String> headers) {
        headers.forEach(settings().secrets::addHeader);
        return set(settings ->
                settings.policy.verifier = new PolicySettings.Verifier(url, timeout, failClosed, Map.copyOf(headers)));
    }

    /** Publishes {@code verify_action}. */
    public GateBuilder verifyActionTool() {
        return set(settings -> settings.policy.verifyActionTool = true);
    }

    /** Withholds results for which the CEL expression is not true. */
    public GateBuilder ensure(String tools, String expression, String reason) {
        return set(settings -> settings.tool(tools)
                .conditions
                .add(new ToolSettings.Condition(expression, (call, result) -> true, reason)));
    }

    public GateBuilder ensure(String tools, BiPredicate<ToolCall, ToolResult> condition, String reason) {
        return set(settings -> settings.tool(tools).conditions.add(new ToolSettings.Condition("", condition, reason)));
    }

    /** Has every call of the tools wait for approval. A {@link Rule} can ask for it under a condition. */
    public GateBuilder approval(String tools) {
        return set(settings -> settings.tool(tools).approval = Effect.APPROVAL);
    }

    /** Adds a handler. Handlers are asked in order, before any person. */
    public GateBuilder approvalHandler(ApprovalHandler handler) {
        return set(settings -> settings.approvals.handlers.add(handler));
    }

    /** How long a call waits for a decision (45 s), and how long its request stays open (1 h). */
    public GateBuilder approvalTimes(Duration wait, Duration expiry) {
        settings().approvals.wait = wait;
        return set(settings -> settings.approvals.expiry = expiry);
    }

    /** Use {@code "*"} for a default. */
    public GateBuilder onError(String tools, Recovery recovery) {
        return set(settings -> settings.tool(tools).recovery = recovery);
    }

    /** Ends recovery for a run that has had more errors than this. */
    public GateBuilder maxTotalErrors(long limit) {
        return set(settings -> settings.maxTotalErrors = limit);
    }

    public GateBuilder cite(String tools) {
        return set(settings -> settings.tool(tools).cite = true);
    }

    /** Sends the tools' answers as {@code structuredContent} too. */
    public GateBuilder structuredContent(String tools) {
        return set(settings -> settings.tool(tools).structured = true);
    }

    public GateBuilder timeout(String tools, Duration timeout) {
        return set(settings -> settings.tool(tools).timeout = timeout);
    }

    public GateBuilder maxResult(String tools, ByteSize limit) {
        return set(settings -> settings.tool(tools).maxResult = limit);
    }

    /** Keeps the arguments of these names, at any depth, out of receipts. */
    public GateBuilder redact(String tools, String... arguments) {
        return set(settings -> settings.tool(tools).redact.addAll(List.of(arguments)));
    }

    /** Keeps a text of four or more characters out of every result and receipt. */
    public GateBuilder secret(String secret) {
        return set(settings -> settings.secrets.add(secret));
    }

    /** Hides a tool from the callers for whom any filter is false; they cannot call it either. */
    public GateBuilder filter(BiPredicate<Principal, Tool> visible) {
        return set(settings -> settings.filter = settings.filter.and(visible));
    }

    /** Adds an interceptor. The first added is the outermost. */
    public GateBuilder interceptor(Interceptor interceptor) {
        return set(settings -> settings.interceptors.add(interceptor));
    }

    /** Offers an object to tools, through {@link ToolContext#dependency}. */
    public GateBuilder dependency(Object dependency) {
        return set(settings -> settings.dependencies.add(dependency));
    }

    /** Adds to the server's instructions; asked anew for each client. */
    public GateBuilder instructions(Supplier<String> text) {
        return set(settings -> settings.instructions.add(text));
    }

    /** The folder for the store, the signing key and caches, instead of {@code TOLLGATE_HOME}. */
    public GateBuilder home(Path directory) {
        return set(settings -> settings.home = new Home(directory));
    }

    /** Keeps state in PostgreSQL instead of the home's SQLite file. */
    public GateBuilder store(String postgresUrl) {
        return set(settings -> settings.storeUrl = postgresUrl);
    }

    /** Keeps state only until the gate closes, as a test wants. */
    public GateBuilder inMemoryStore() {
        return set(settings -> settings.inMemory = true);
    }

    /** Signs receipts with this Ed25519 private key, a PEM file, instead of the home's own. */
    public GateBuilder receiptKey(Path file) {
        return set(settings -> settings.receiptKey = file);
    }

    public GateBuilder withoutReceipts() {
        return set(settings -> settings.receipts = false);
    }

    /** How long an idle run is kept; 30 days by default. */
    public GateBuilder runExpiry(Duration idle) {
        return set(settings -> settings.runExpiry = idle);
    }

    /** The clock for budget windows, runs, approvals and receipts. Deadlines keep to real time. */
    public GateBuilder clock(Clock clock) {
        return set(settings -> settings.clock = clock);
    }

    /** @throws ConfigException if the settings do not fit together; the toolsets are then closed */
    public Gate build() {
        GateSettings settings = settings();
        unbuilt = null;
        return new Gate(new Engine(settings));
    }

    private GateBuilder usePool(ToolSettings.PoolUse use, String... tools) {
        return set(settings -> Stream.of(tools).forEach(glob -> settings.tool(glob).pool = use));
    }

    private GateBuilder set(Consumer<GateSettings> change) {
        change.accept(settings());
        return this;
    }

    private GateSettings settings() {
        if (unbuilt == null) {
            throw new IllegalStateException("This builder has built its gate.");
        }
        return unbuilt;
    }
}
