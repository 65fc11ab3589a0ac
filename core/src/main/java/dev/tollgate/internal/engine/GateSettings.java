package dev.tollgate.internal.engine;

import dev.tollgate.Secrets;
import dev.tollgate.Toolset;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/** What a gate keeps for its whole life. */
public record GateSettings(
        List<Mounted> toolsets,
        List<Object> dependencies,
        List<Supplier<String>> instructions,
        StoreSettings store,
        Duration runExpiry,
        Secrets secrets,
        Clock clock) {
    /** A toolset with its name in config and the prefix of its tools. */
    public record Mounted(String name, String prefix, Toolset toolset) {}
}
