package dev.tollgate.python.internal;

import static dev.tollgate.isolation.internal.SandboxKeys.within;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.isolation.internal.SandboxKeys;
import dev.tollgate.python.internal.engine.EngineName;
import dev.tollgate.python.internal.engine.EngineSettings;
import dev.tollgate.python.internal.pool.ScriptLimits;
import dev.tollgate.python.internal.pool.StateLimits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code python} toolset. */
public record PythonConfig(
        @Description(
                "graalpy needs only the JDK. cpython runs the host's Python in bubblewrap. Default: graalpy, unless deps need cpython.")
        @Nullable
        EngineName engine,

        @Description("The Python that cpython runs: a path, or a name on the PATH. Default: python3.") @Nullable
        String interpreter,

        @Description("Packages to install from wheels before any script runs, such as numpy or rich>=13.") @Nullable
        List<String> deps,

        @Description("The package index for deps. Default: the one that pip is set to use.") @Nullable
        String indexUrl,

        @Description("A folder of wheels for deps. Without index_url, no index is asked.") @Nullable
        Path wheels,

        @Description("How long one script may run. Default: 30s.") @Nullable
        Duration timeout,

        @Description("How much memory one script may use. Default: 512MiB.") @Nullable
        ByteSize memory,

        @Description("How much one script may print and return. Default: 256KiB.") @Nullable
        ByteSize maxOutput,

        @Description("The size of the scratch folder. Default: 64MiB.") @Nullable
        ByteSize maxScratch,

        @Description("The size of a script's source. Default: 1MiB.") @Nullable
        ByteSize maxSource,

        @Description("How many threads one script may have started at once. Default: 32.") @Nullable
        Integer maxThreads,

        @Description("How many scripts run at once. Default: 4.") @Nullable
        Integer maxConcurrent,

        @Description("How many more may wait before calls are refused as busy. Default: 16.") @Nullable
        Integer maxQueued,

        @Description("The published names of the tools that scripts may call.") @Nullable
        List<String> tools,

        @Description("How many tool calls one script may make. Default: 100.") @Nullable
        Integer maxToolCalls,

        @Description("Host folders by name. Scripts read each at /mnt/NAME.") @Nullable
        Map<String, Path> mounts,

        @Description("Whether variables and files last between the calls of one run. Default: false.") @Nullable
        Boolean keepState,

        @Description("How long unused state is kept. Default: 15m.") @Nullable
        Duration stateIdleTimeout,

        @Description("How many runs keep state at once. Default: 4.") @Nullable
        Integer maxStates) {
    private static final Pattern REQUIREMENT =
            Pattern.compile("[A-Za-z0-9][\\w.-]*( *\\[[\\w., -]+])?( *[<>=!~][<>=!~\\w.*+, ]+)?");

    public PythonConfig {
        if (engine == EngineName.GRAALPY && interpreter != null) {
            throw new ConfigException(
                    "interpreter", "interpreter is for the cpython engine. Remove it, or set engine: cpython.");
        }
        for (String dep : requireNonNullElse(deps, List.<String>of())) {
            if (!REQUIREMENT.matcher(dep.strip()).matches() || dep.strip().matches(".*\\.(whl|zip|tar\\.gz)")) {
                throw new ConfigException(
                        "deps",
                        "\"" + dep + "\" is not a package name with an optional version, such as numpy or rich>=13."
                                + " For files, set wheels to their folder.");
            }
        }
        if (indexUrl != null && !indexUrl.matches("(https?|file)://\\S+")) {
            throw new ConfigException("index_url", "index_url must start with https://, http:// or file://.");
        }
        within("timeout", timeout, Duration.ofMillis(1), Duration.ofDays(1));
        within("state_idle_timeout", stateIdleTimeout, Duration.ofMillis(1), Duration.ofDays(30));
        within("memory", memory, ByteSize.mebibytes(32), ByteSize.mebibytes(1 << 20));
        within("max_output", maxOutput, ByteSize.kibibytes(1), ByteSize.mebibytes(16));
        within("max_scratch", maxScratch, ByteSize.kibibytes(64), ByteSize.mebibytes(1 << 20));
        within("max_source", maxSource, ByteSize.kibibytes(1), ByteSize.mebibytes(16));
        within("max_threads", maxThreads, 0, 1024);
        within("max_concurrent", maxConcurrent, 1, 256);
        within("max_queued", maxQueued, 0, 10_000);
        within("max_tool_calls", maxToolCalls, 1, 1_000_000);
        within("max_states", maxStates, 1, 1024);
    }

    ScriptLimits limits() {
        return new ScriptLimits(
                requireNonNullElse(timeout, Duration.ofSeconds(30)),
                requireNonNullElse(memory, ByteSize.mebibytes(512)),
                requireNonNullElse(maxOutput, ByteSize.kibibytes(256)),
                requireNonNullElse(maxScratch, ByteSize.mebibytes(64)),
                requireNonNullElse(maxSource, ByteSize.mebibytes(1)),
                requireNonNullElse(maxThreads, 32),
                requireNonNullElse(maxConcurrent, 4),
                requireNonNullElse(maxQueued, 16));
    }

    StateLimits stateLimits() {
        return new StateLimits(
                requireNonNullElse(stateIdleTimeout, Duration.ofMinutes(15)), requireNonNullElse(maxStates, 4));
    }

    public boolean keepsState() {
        return Boolean.TRUE.equals(keepState);
    }

    /** @param directory where a relative {@code interpreter} starts */
    EngineSettings engineSettings(Path directory, Supplier<Path> cache) {
        return new EngineSettings(
                interpreter == null ? engine : EngineName.CPYTHON,
                interpreter != null && interpreter.contains("/")
                        ? directory.resolve(interpreter).toAbsolutePath().toString()
                        : interpreter,
                requireNonNullElse(deps, List.<String>of()).stream()
                        .map(String::strip)
                        .distinct()
                        .toList(),
                indexUrl,
                wheels == null ? null : SandboxKeys.folder("wheels", wheels),
                SandboxKeys.mounts(mounts),
                limits(),
                cache);
    }
}
