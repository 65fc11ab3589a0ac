package dev.tollgate.python.internal.engine;

import dev.tollgate.python.internal.pool.ScriptLimits;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What an engine is made from.
 *
 * @param mounts real host folders, by the path at which scripts see them
 */
public record EngineSettings(
        @Nullable EngineName name,
        @Nullable String interpreter,
        List<String> deps,
        @Nullable String indexUrl,
        @Nullable Path wheels,
        Map<String, Path> mounts,
        ScriptLimits limits,
        Supplier<Path> cache) {}
