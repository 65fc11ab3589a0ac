package dev.tollgate.internal.engine;

import dev.tollgate.Budget;
import dev.tollgate.CallChannel;
import dev.tollgate.CallListener;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.StoreException;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.approval.ApprovalQueue;
import dev.tollgate.internal.approval.ApprovalWatch;
import dev.tollgate.internal.approval.WebhookSigner;
import dev.tollgate.internal.argument.SchemaValidator;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.citation.CitationTools;
import dev.tollgate.internal.client.InstructionText;
import dev.tollgate.internal.deadline.ToolFacilities;
import dev.tollgate.internal.history.HistoryTools;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Alarms;
import dev.tollgate.internal.thread.Threads;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/** What stands behind a public gate: its toolsets, its records and its current pipeline. Thread-safe. */
public final class GateEngine implements AutoCloseable {
    /** Far above the calls that a server admits at once, so only tools that ignore their stop can use it up. */
    private static final int MAX_TOOL_THREADS = 1024;

    private static final Duration HOUSEKEEPING_INTERVAL = Duration.ofMinutes(10);

    private final GateSettings settings;
    private final GateRecords records;
    private final ApprovalWatch watch;
    private final MountedToolsets toolsets;
    private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Boolean> built = new CompletableFuture<>();
    private final ThreadPoolExecutor threads = Threads.pool("tool", MAX_TOOL_THREADS);
    private final Alarms alarms = new Alarms("deadline");
    private final AtomicBoolean closed = new AtomicBoolean();
    private final AtomicLong nextHousekeeping = new AtomicLong();
    private volatile GatePipeline pipeline;
    private final CallListeners listeners = new CallListeners();

    /** Takes over the toolsets, and closes them even if it fails. */
    public GateEngine(GateSettings settings, StageSettings stages) {
        this.settings = settings;
        try {
            records = GateRecords.of(settings, ApprovalQueue.Recording.ON);
            watch = new ApprovalWatch(
                    records.approvals(),
                    new WebhookSigner(records.ledger()::signature),
                    settings.secrets(),
                    settings.clock());
            List<GateSettings.Mounted> mounted = new ArrayList<>(settings.toolsets());
            if (stages.policy().verifyActionTool()) {
                mounted.add(new GateSettings.Mounted("policy", "", new VerifyActionTool(this::verdict)));
            }
            if (stages.tools().values().stream()
                    .anyMatch(tool -> tool.get(ToolSettings.CITE).orElse(false))) {
                mounted.add(new GateSettings.Mounted(
                        "citations", "", new CitationTools(records.citations(), this::catalog, settings.secrets())));
            }
            if (records.history().isOn()) {
                mounted.add(
                        new GateSettings.Mounted("history", "", new HistoryTools(records.history(), this::catalog)));
            }
            toolsets = new MountedToolsets(mounted, settings, stages, records, this::toolsChanged);
            pipeline = pipeline(stages);
            built.complete(true);
        } catch (RuntimeException | Error e) {
            built.complete(false);
            closeAll(settings.toolsets());
            throw e;
        }
        nextHousekeeping.set(settings.clock().millis() + HOUSEKEEPING_INTERVAL.toMillis());
    }

    /**
     * Applies new rules, budgets and tool settings to the same tools and store. Calls in flight end under the old.
     *
     * @throws ConfigException leaving the old settings in force
     */
    public synchronized void reconfigure(StageSettings changed) {
        pipeline = pipeline(changed);
    }

    /** Tools that do not fit the rest of config are not published, since a rule for them might match nothing. */
    private void toolsChanged(ToolsetSlot slot) {
        if (!built.join()) {
            return;
        }
        try {
            synchronized (this) {
                slot.refresh(() -> reconfigure(stageSettings()));
            }
            watchers.forEach(Runnable::run);
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(GateEngine.class)
                    .error(
                            "The new tools of {} are not published. {}",
                            slot.name(),
                            settings.secrets().hide(Texts.reason(e)));
        }
    }

    public ToolContext.Registration onToolsChanged(Runnable action) {
        watchers.add(action);
        return () -> watchers.remove(action);
    }

    public ToolContext.Registration listen(CallListener listener) {
        return listeners.add(listener);
    }

    private GatePipeline pipeline(StageSettings from) {
        return new GatePipeline(
                from,
                settings.store().receipts(),
                toolsets.offered(),
                records,
                watch,
                threads,
                alarms,
                new ToolFacilities(this::pass, settings.secrets(), settings.dependencies()));
    }

    public ToolResult call(ToolCall call, CallChannel channel) {
        if (closed.get()) {
            return listeners.around(
                    new Exchange(call.reissued(null), channel, null),
                    exchange ->
                            ToolResult.error(ErrorCode.UNAVAILABLE, "The server is shutting down. Try again later."));
        }
        long due = nextHousekeeping.get();
        long now = settings.clock().millis();
        if (now >= due && nextHousekeeping.compareAndSet(due, now + HOUSEKEEPING_INTERVAL.toMillis())) {
            background("housekeeping", this::expire);
        }
        return pass(new Exchange(call.reissued(null), channel, null));
    }

    /** An interrupt cancels the call, but is held back until the receipt is written. */
    private ToolResult pass(Exchange exchange) {
        if (Thread.interrupted()) {
            exchange.cancelByInterrupt();
        }
        ToolResult result = listeners.around(exchange, pipeline.whole);
        if (exchange.wasInterrupted()) {
            Thread.currentThread().interrupt();
        }
        return result;
    }

    /** What access, validation and policy would say of a call: {@code verdict}, and any {@code rule} and {@code reason}. */
    public Map<String, Object> verdict(ToolCall call) {
        Exchange exchange = new Exchange(call, new CallChannel(), null);
        ToolResult outcome = pipeline.dryRun.proceed(exchange);
        Verdict verdict = exchange.verdict().orElse(null);
        String reason = settings.secrets().hide(verdict == null ? outcome.text() : verdict.reason());
        return Json.object(
                "verdict",
                verdict == null ? "deny" : verdict.wireName(),
                "rule",
                verdict == null ? null : verdict.rule(),
                "error",
                outcome.error().map(ErrorCode::wireName).orElse(null),
                "reason",
                reason.isEmpty() ? null : reason);
    }

    public void replay(Instant since, Consumer<Map<String, Object>> findings) {
        PolicyReplay replay = new PolicyReplay(pipeline);
        records.ledger()
                .read(line -> replay.next(Json.parseObject(line), since)
                        .ifPresent(finding ->
                                findings.accept(Json.asObject(settings.secrets().hideIn(finding)))));
    }

    public ToolCatalog catalog() {
        return pipeline.catalog;
    }

    public Map<String, Budget> budgets() {
        return pipeline.budgets.byName();
    }

    public StageSettings stageSettings() {
        return pipeline.settings;
    }

    /** By what each tries. A check gives its warnings, or throws. */
    public Map<String, Callable<List<String>>> checks() {
        Map<String, Callable<List<String>>> checks = new LinkedHashMap<>();
        checks.put("store", () -> {
            checkRecords();
            return settings.store().receipts() ? List.of() : List.of("Receipts are off.");
        });
        settings.toolsets().forEach(mounted -> checks.put("toolset " + mounted.name(), mounted.toolset()::check));
        checks.put(
                "tools",
                () -> SettingsAdvice.warnings(catalog(), stageSettings().tools()));
        pipeline.policy.check().ifPresent(check -> checks.put("rules", check));
        if (!stageSettings().policy().labels().isEmpty()) {
            checks.put("labels", () -> pipeline.labelSources.unknownTables(catalog()));
        }
        return checks;
    }

    public GateRecords records() {
        return records;
    }

    public GateSettings settings() {
        return settings;
    }

    /** The operator's instructions, then each toolset's, as this caller should read them. */
    public String instructions(Principal principal) {
        Set<String> visible =
                catalog().visibleTo(principal).stream().map(CatalogEntry::name).collect(Collectors.toSet());
        return settings.secrets()
                .hide(InstructionText.of(
                        settings.instructions().stream().map(Supplier::get), toolsets.instructions(visible)));
    }

    /** Opens the store and prepares the toolsets, in the background. */
    public void warmUp() {
        settings.toolsets().forEach(mounted -> background("toolset " + mounted.name(), mounted.toolset()::warmUp));
        background("store", () -> {
            checkRecords();
            new SchemaValidator(Map.of("type", "object")).problems(Map.of());
            if (settings.store().receipts()) {
                records.ledger().checkpoint();
            }
            expire();
        });
    }

    /** Throws {@link StoreException} unless the store answers and receipts can be signed. */
    public void checkRecords() {
        records.store().ping();
        if (settings.store().receipts()) {
            records.ledger().publicKey();
        }
    }

    public void consoleIsAt(URI address) {
        watch.consoleIsAt(address);
    }

    /** Deletes the records whose time is up. */
    public void expire() {
        records.approvals().expire();
        if (!records.approvals().isEmpty()) {
            watch.watch();
        }
        records.runs().expire(settings.runExpiry());
        records.counters().expire();
        records.labels().expire();
        records.history().expire();
    }

    private interface Task {
        void run() throws Exception;
    }

    private void background(String what, Task task) {
        Threads.start("background", () -> {
            try {
                task.run();
            } catch (Exception e) {
                if (!closed.get()) {
                    LoggerFactory.getLogger(GateEngine.class)
                            .warn("{}: {}", what, settings.secrets().hide(Texts.reason(e)));
                }
            }
        });
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            threads.shutdownNow();
            // The alarms that are set still ring.
            alarms.shutdown();
            watch.close();
            closeAll(settings.toolsets());
            records.close();
        }
    }

    /** Closes every toolset, whatever the others do. */
    private static void closeAll(List<GateSettings.Mounted> toolsets) {
        for (GateSettings.Mounted mounted : toolsets) {
            try {
                mounted.toolset().close();
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(GateEngine.class).warn("The toolset {} did not close", mounted.name(), e);
            }
        }
    }
}
