package dev.tollgate.gate;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Secrets;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.Toolset;
import dev.tollgate.internal.engine.GateEngine;
import dev.tollgate.internal.engine.GateRecords;
import dev.tollgate.internal.engine.GateSettings;
import dev.tollgate.internal.engine.StageSettings;
import dev.tollgate.internal.engine.StoreSettings;
import dev.tollgate.internal.history.HistoryLimits;
import dev.tollgate.internal.home.Home;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Collects what a gate is made of; each setting has a twin in config. Not thread-safe, and builds one gate.
 *
 * <p>A parameter called {@code tools} is a published name or a glob such as {@code shop_*}. One that matches no tool
 * fails {@link #build}.
 */
public final class GateBuilder extends StageBuilder {
    private final List<GateSettings.Mounted> toolsets = new ArrayList<>();
    private final List<Object> dependencies = new ArrayList<>();
    private final List<Supplier<String>> instructions = new ArrayList<>();
    private final List<String> ownSecrets = new ArrayList<>();
    private Secrets secrets = new Secrets();
    private Home home = Home.fromEnvironment();
    private @Nullable String storeUrl;
    private @Nullable Path receiptKey;
    private boolean inMemory;
    private boolean receipts = true;
    private Duration runExpiry = Duration.ofDays(30);
    private Optional<HistoryLimits> history = Optional.empty();
    private Clock clock = Clock.systemUTC();
    private boolean built;

    GateBuilder() {}

    /** Adds a toolset, which the gate closes. */
    public GateBuilder toolset(Toolset toolset) {
        return toolset("toolset" + (toolsets.size() + 1), "", toolset);
    }

    /** Adds a toolset under a name for messages, with a prefix for its tools. */
    public GateBuilder toolset(String name, String prefix, Toolset toolset) {
        return toolset(name, prefix, Map.of(), toolset);
    }

    /** @param rename whole published names, by the tools' own */
    public GateBuilder toolset(String name, String prefix, Map<String, String> rename, Toolset toolset) {
        return set(() -> toolsets.add(new GateSettings.Mounted(name, prefix, Map.copyOf(rename), toolset)));
    }

    public GateBuilder tool(Tool tool) {
        return toolset(tool.name(), "", context -> List.of(tool));
    }

    /** Adds a tool that has no code: an approval handler or a person gives each result. */
    public GateBuilder externalTool(Tool.Builder declaration) {
        return tool(declaration.buildExternal());
    }

    /** Keeps a text of four or more characters out of every result and receipt. */
    public GateBuilder secret(String secret) {
        return set(() -> ownSecrets.add(secret));
    }

    /** Has the gate use these secrets, and add its own to them. */
    public GateBuilder secrets(Secrets shared) {
        return set(() -> secrets = shared);
    }

    /** Offers an object to tools, through {@link ToolContext#dependency}. */
    public GateBuilder dependency(Object dependency) {
        return set(() -> dependencies.add(dependency));
    }

    /** Adds to the server's instructions; asked anew for each client. */
    public GateBuilder instructions(Supplier<String> text) {
        return set(() -> instructions.add(text));
    }

    /** The folder for the store, the signing key and caches, instead of {@code TOLLGATE_HOME}. */
    public GateBuilder home(Path directory) {
        return set(() -> home = new Home(directory));
    }

    /** Keeps state in PostgreSQL instead of the home's SQLite file. */
    public GateBuilder store(String postgresUrl) {
        return set(() -> storeUrl = postgresUrl);
    }

    /** Keeps state only until the gate closes, as a test wants. */
    public GateBuilder inMemoryStore() {
        return set(() -> inMemory = true);
    }

    /** Signs receipts with this Ed25519 private key, a PEM file, instead of the home's own. */
    public GateBuilder receiptKey(Path file) {
        return set(() -> receiptKey = file);
    }

    public GateBuilder withoutReceipts() {
        return set(() -> receipts = false);
    }

    /** How long an idle run is kept; 30 days by default. */
    public GateBuilder runExpiry(Duration idle) {
        return set(() -> runExpiry = idle);
    }

    /** Keeps results for 7 days, up to 1 MiB each and 32 MiB a run, and publishes the tools that reread them. */
    public GateBuilder keepResults() {
        return keepResults(null, null, null);
    }

    /** The same with other limits; null leaves one as it is. */
    public GateBuilder keepResults(@Nullable Duration maxAge, @Nullable ByteSize maxResult, @Nullable ByteSize maxRun) {
        HistoryLimits limits = new HistoryLimits(
                requireNonNullElse(maxAge, HistoryLimits.DEFAULT.maxAge()),
                requireNonNullElse(maxResult, HistoryLimits.DEFAULT.maxResult()),
                requireNonNullElse(maxRun, HistoryLimits.DEFAULT.maxRun()));
        return set(() -> history = Optional.of(limits));
    }

    /** The clock for budget windows, runs, approvals and receipts. Deadlines keep to real time. */
    public GateBuilder clock(Clock clock) {
        return set(() -> this.clock = clock);
    }

    /** @throws ConfigException if the settings do not fit together; the toolsets are then closed */
    public Gate build() {
        return new Gate(new GateEngine(settings(), stages.settings()));
    }

    /** Opens the store without a gate, for a job that only operates it. No toolset is used, or closed. */
    public Operator buildOperator() {
        return new Operator(GateRecords.of(settings()), stages.settings());
    }

    StageSettings stagesAlone() {
        if (!settings().toolsets().isEmpty()) {
            throw new ConfigException("toolsets", "A running gate takes no new toolsets. Build another.");
        }
        return stages.settings();
    }

    private GateSettings settings() {
        set(() -> built = true);
        ownSecrets.forEach(secrets::add);
        Optional.ofNullable(stages.verifier)
                .ifPresent(verifier -> verifier.headers().forEach(secrets::addHeader));
        Optional.ofNullable(stages.webhook).ifPresent(webhook -> webhook.hideIn(secrets));
        return new GateSettings(
                List.copyOf(toolsets),
                List.copyOf(dependencies),
                List.copyOf(instructions),
                new StoreSettings(home, storeUrl, inMemory, receipts, receiptKey),
                runExpiry,
                history,
                secrets,
                clock);
    }

    @Override
    GateBuilder set(Runnable change) {
        if (built) {
            throw new IllegalStateException("This builder has built its gate.");
        }
        change.run();
        return this;
    }
}
