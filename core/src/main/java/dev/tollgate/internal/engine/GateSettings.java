package dev.tollgate.internal.engine;

import dev.tollgate.Secrets;
import dev.tollgate.Toolset;
import dev.tollgate.internal.history.HistoryLimits;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** What a gate keeps for its whole life. */
public record GateSettings(
        List<Mounted> toolsets,
        List<Object> dependencies,
        List<Supplier<String>> instructions,
        StoreSettings store,
        Duration runExpiry,
        Optional<HistoryLimits> history,
        Secrets secrets,
        Clock clock) {
    /** A toolset with its name in config, the prefix of its tools, and the whole new names of some. */
    public record Mounted(String name, String prefix, Map<String, String> renamed, Toolset toolset) {
        public Mounted(String name, String prefix, Toolset toolset) {
            this(name, prefix, Map.of(), toolset);
        }
    }
}
