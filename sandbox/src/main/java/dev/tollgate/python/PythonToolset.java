package dev.tollgate.python;

import dev.tollgate.ByteSize;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.python.internal.PythonConfig;
import dev.tollgate.python.internal.RunPythonToolset;
import dev.tollgate.python.internal.engine.EngineName;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Offers {@code run_python_code}, which runs a model's scripts in worker processes.
 *
 * <pre>{@code
 * Gate.builder().toolset(PythonToolset.builder().timeout(Duration.ofSeconds(10)).tools("query").build())
 * }</pre>
 */
public final class PythonToolset implements Toolset {
    private final Toolset toolset;

    private PythonToolset(PythonConfig config) {
        toolset = new RunPythonToolset(config, Path.of(""));
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return toolset.tools(context);
    }

    @Override
    public void warmUp() throws Exception {
        toolset.warmUp();
    }

    @Override
    public List<String> check() throws Exception {
        return toolset.check();
    }

    @Override
    public void close() {
        toolset.close();
    }

    /** The settings of a toolset or of a {@link PythonSandbox}, with the defaults of the config keys. Not thread-safe. */
    public static final class Builder {
        private final List<String> deps = new ArrayList<>();
        private final List<String> tools = new ArrayList<>();
        private final Map<String, Path> mounts = new LinkedHashMap<>();
        private @Nullable EngineName engine;
        private @Nullable String interpreter;
        private @Nullable String indexUrl;
        private @Nullable Path wheels;
        private @Nullable Duration timeout;
        private @Nullable ByteSize memory;
        private @Nullable ByteSize maxOutput;
        private @Nullable ByteSize maxScratch;
        private @Nullable ByteSize maxSource;
        private @Nullable Integer maxThreads;
        private @Nullable Integer maxConcurrent;
        private @Nullable Integer maxQueued;
        private @Nullable Integer maxToolCalls;
        private boolean keepState;
        private @Nullable Duration stateIdleTimeout;
        private @Nullable Integer maxStates;

        private Builder() {}

        /** Uses GraalPy even if a dependency would call for CPython. */
        public Builder graalpy() {
            engine = EngineName.GRAALPY;
            return this;
        }

        /** Uses the host's {@code python3}, in bubblewrap. */
        public Builder cpython() {
            engine = EngineName.CPYTHON;
            return this;
        }

        /** Uses this CPython, in bubblewrap. */
        public Builder cpython(Path interpreter) {
            this.interpreter = interpreter.toString();
            return cpython();
        }

        /** Adds packages, such as {@code numpy} or {@code rich>=13}. They are installed from wheels only. */
        public Builder deps(String... requirements) {
            deps.addAll(List.of(requirements));
            return this;
        }

        public Builder indexUrl(String url) {
            indexUrl = url;
            return this;
        }

        /** A folder of wheels. Without {@link #indexUrl}, no index is asked. */
        public Builder wheels(Path folder) {
            wheels = folder;
            return this;
        }

        public Builder timeout(Duration timeout) {
            this.timeout = timeout;
            return this;
        }

        public Builder memory(ByteSize memory) {
            this.memory = memory;
            return this;
        }

        /** Limits what one script prints and returns, together. */
        public Builder maxOutput(ByteSize size) {
            maxOutput = size;
            return this;
        }

        public Builder maxScratch(ByteSize size) {
            maxScratch = size;
            return this;
        }

        public Builder maxSource(ByteSize size) {
            maxSource = size;
            return this;
        }

        public Builder maxThreads(int count) {
            maxThreads = count;
            return this;
        }

        public Builder maxConcurrent(int count) {
            maxConcurrent = count;
            return this;
        }

        public Builder maxQueued(int count) {
            maxQueued = count;
            return this;
        }

        /** Lets scripts call these tools of the same gate, given by their published names. */
        public Builder tools(String... names) {
            tools.addAll(List.of(names));
            return this;
        }

        public Builder maxToolCalls(int count) {
            maxToolCalls = count;
            return this;
        }

        /** Lets scripts read a folder at {@code /mnt/NAME}. */
        public Builder mount(String name, Path folder) {
            mounts.put(name, folder);
            return this;
        }

        /** Keeps variables and files between the calls of one run, or of one {@link PythonSandbox}. */
        public Builder keepState(boolean keepState) {
            this.keepState = keepState;
            return this;
        }

        public Builder stateIdleTimeout(Duration timeout) {
            stateIdleTimeout = timeout;
            return this;
        }

        public Builder maxStates(int count) {
            maxStates = count;
            return this;
        }

        /** @throws ConfigException if a setting is unusable */
        public PythonToolset build() {
            return new PythonToolset(config());
        }

        PythonConfig config() {
            return new PythonConfig(
                    engine,
                    interpreter,
                    List.copyOf(deps),
                    indexUrl,
                    wheels,
                    timeout,
                    memory,
                    maxOutput,
                    maxScratch,
                    maxSource,
                    maxThreads,
                    maxConcurrent,
                    maxQueued,
                    List.copyOf(tools),
                    maxToolCalls,
                    Map.copyOf(mounts),
                    keepState,
                    stateIdleTimeout,
                    maxStates);
        }
    }
}
