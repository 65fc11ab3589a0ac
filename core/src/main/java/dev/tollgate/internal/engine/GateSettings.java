package dev.tollgate.internal.engine;

import dev.tollgate.Budget;
import dev.tollgate.ByteSize;
import dev.tollgate.Interceptor;
import dev.tollgate.Principal;
import dev.tollgate.Recovery;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.internal.approval.ApprovalSettings;
import dev.tollgate.internal.call.Catalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.policy.PolicySettings;
import dev.tollgate.internal.secret.Secrets;
import dev.tollgate.internal.store.Home;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All that a gate is built from. The Java builder and the config loader both fill one in. */
public final class GateSettings {
    /** A toolset with its name in config and the prefix of its tools. */
    public record Mounted(String name, String prefix, Toolset toolset) {}

    public final List<Mounted> toolsets = new ArrayList<>();

    /** By published name or glob. */
    public final Map<String, ToolSettings> tools = new LinkedHashMap<>();

    public final Map<String, Budget> pools = new LinkedHashMap<>();
    public final PolicySettings policy = new PolicySettings();
    public final ApprovalSettings approvals = new ApprovalSettings();
    public final List<Interceptor> interceptors = new ArrayList<>();

    public final List<Object> dependencies = new ArrayList<>();
    public final List<Supplier<String>> instructions = new ArrayList<>();
    public Secrets secrets = new Secrets();
    public BiPredicate<Principal, Tool> filter = (principal, tool) -> true;
    public Recovery recovery = Recovery.inform();
    public @Nullable Long maxTotalErrors;
    public Duration timeout = Duration.ofSeconds(60);
    public ByteSize maxResult = ByteSize.mebibytes(1);
    public Duration runExpiry = Duration.ofDays(30);
    public boolean receipts = true;
    public @Nullable Path receiptKey;
    public @Nullable String storeUrl;
    public boolean inMemory;
    public Home home = Home.fromEnvironment();
    public Clock clock = Clock.systemUTC();

    /** The budget of a pool or a tool, found without loading any toolset. */
    public Optional<Budget> budgetNamed(String name) {
        return Optional.ofNullable(pools.containsKey(name) ? pools.get(name) : Catalog.settingsOf(name, tools).budget);
    }

    public ToolSettings tool(String glob) {
        return tools.computeIfAbsent(glob, unused -> new ToolSettings());
    }
}
