package dev.tollgate.gate;

import dev.tollgate.CallChannel;
import dev.tollgate.CallListener;
import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.Secrets;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.engine.GateEngine;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** Toolsets behind the gate, to call in process or to hand to a server. Thread-safe. */
public final class Gate implements AutoCloseable {
    private final GateEngine engine;
    private final Operator operator;
    private volatile Map.Entry<ToolCatalog, Map<String, PublishedTool>> listing;

    Gate(GateEngine engine) {
        this.engine = engine;
        this.operator = new Operator(engine);
        this.listing = list(engine.catalog());
    }

    public static GateBuilder builder() {
        return new GateBuilder();
    }

    /** The tools that the local principal sees. */
    public List<Tool> tools() {
        return tools(Principal.LOCAL);
    }

    /** The tools that a caller sees, by their published names and in a fixed order. */
    public List<Tool> tools(Principal principal) {
        return engine.catalog().visibleTo(principal).stream()
                .map(CatalogEntry::tool)
                .toList();
    }

    /** Every tool by its name, whoever may see it. It is the same map until the gate is reconfigured, or its tools change. */
    public Map<String, PublishedTool> published() {
        ToolCatalog catalog = engine.catalog();
        var known = listing;
        if (!known.getKey().equals(catalog)) {
            known = list(catalog);
            listing = known;
        }
        return known.getValue();
    }

    /** Runs the action, on a thread of the gate's, whenever another server's tools come, go or are accepted as changed. */
    public ToolContext.Registration onToolsChanged(Runnable action) {
        return engine.onToolsChanged(action);
    }

    /** The server's instructions, as a caller gets them. */
    public String instructions(Principal principal) {
        return engine.instructions(principal);
    }

    /** Calls a tool as the local principal, in its default run. */
    public ToolResult call(String tool, Map<String, ?> arguments) {
        return call(ToolCall.of(tool, arguments));
    }

    public ToolResult call(ToolCall call) {
        return call(call, new CallChannel());
    }

    /** Blocks until the call ends. A refusal or a failure is a result, never an exception. */
    public ToolResult call(ToolCall call, CallChannel channel) {
        return engine.call(call, channel);
    }

    /**
     * What access, validation and policy would say of a call, which does not run: {@code verdict} is {@code allow},
     * {@code approval} or {@code deny}, and there may be a {@code rule}, an {@code error} and a {@code reason}.
     */
    public Map<String, Object> verdict(ToolCall call) {
        return engine.verdict(call);
    }

    /**
     * Judges the calls in the store's receipts by this gate's settings, oldest first, and runs nothing. A finding names
     * its call as the receipt does, and has the verdicts {@code was} and {@code now} with the {@code rule}, or else says
     * why it is {@code unjudged}. Filters and rules in Java see callers without their claims.
     */
    public void replay(Instant since, Consumer<Map<String, Object>> findings) {
        engine.replay(since, findings);
    }

    /** Approvals, budgets, receipts and runs, as whoever runs the gate sees them. Keep it from agents. */
    public Operator operator() {
        return operator;
    }

    /** Has the listener told of every call from now on, until the registration is closed. */
    public ToolContext.Registration listen(CallListener listener) {
        return engine.listen(listener);
    }

    /** What this gate keeps out of results and receipts. */
    public Secrets secrets() {
        return engine.settings().secrets();
    }

    public Clock clock() {
        return engine.settings().clock();
    }

    /** Opens the store and prepares the toolsets in the background, so that the first call need not. */
    public void warmUp() {
        engine.warmUp();
    }

    /** What {@code tollgate check} tries, by name: the store, each toolset, the tools. Each gives warnings, or throws. */
    public Map<String, Callable<List<String>>> checks() {
        return engine.checks();
    }

    /**
     * Replaces the rules, budgets, approval settings, filters, interceptors and tools' settings with the builder's. The
     * toolsets, the store and the instructions stay. Calls in flight end under the old settings.
     *
     * @throws ConfigException leaving the old settings in force
     */
    public void reconfigure(GateBuilder changed) {
        engine.reconfigure(changed.stagesAlone());
    }

    /** For this package's tests. */
    GateEngine engine() {
        return engine;
    }

    private static Map.Entry<ToolCatalog, Map<String, PublishedTool>> list(ToolCatalog catalog) {
        Map<String, PublishedTool> tools = new LinkedHashMap<>();
        catalog.entries().forEach(entry -> tools.put(entry.name(), new PublishedTool(entry, catalog)));
        return Map.entry(catalog, Collections.unmodifiableMap(tools));
    }

    /** Closes the toolsets and the store. */
    @Override
    public void close() {
        engine.close();
    }
}
