package dev.tollgate.shell;

import dev.tollgate.ByteSize;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.shell.internal.RunCommandToolset;
import dev.tollgate.shell.internal.ShellConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Offers {@code run_command}, which runs a model's commands in a sandbox, and tools for its working folder.
 *
 * <pre>{@code
 * Gate.builder().toolset(ShellToolset.builder().mount("logs", Path.of("logs")).build())
 * }</pre>
 */
public final class ShellToolset implements Toolset {
    private final Toolset toolset;

    private ShellToolset(ShellConfig config) {
        toolset = new RunCommandToolset(config);
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return toolset.tools(context);
    }

    @Override
    public void close() {
        toolset.close();
    }

    /** The config keys, with their defaults. Not thread-safe. */
    public static final class Builder {
        private final Map<String, Path> mounts = new LinkedHashMap<>();
        private @Nullable String image;
        private @Nullable String runtime;
        private @Nullable Duration timeout;
        private @Nullable ByteSize memory;
        private @Nullable Integer maxProcesses;
        private @Nullable ByteSize maxDisk;
        private @Nullable ByteSize maxOutput;
        private @Nullable Duration idleTimeout;
        private @Nullable Integer maxRuns;

        private Builder() {}

        /** Shows a host folder, read-only, at {@code /mnt/NAME}. */
        public Builder mount(String name, Path folder) {
            mounts.put(name, folder);
            return this;
        }

        /** Runs commands in a container of this image, which must be on the machine already. */
        public Builder image(String image) {
            this.image = image;
            return this;
        }

        /** {@code podman} or {@code docker}. */
        public Builder runtime(String runtime) {
            this.runtime = runtime;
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

        public Builder maxProcesses(int maxProcesses) {
            this.maxProcesses = maxProcesses;
            return this;
        }

        public Builder maxDisk(ByteSize maxDisk) {
            this.maxDisk = maxDisk;
            return this;
        }

        public Builder maxOutput(ByteSize maxOutput) {
            this.maxOutput = maxOutput;
            return this;
        }

        public Builder idleTimeout(Duration idleTimeout) {
            this.idleTimeout = idleTimeout;
            return this;
        }

        public Builder maxRuns(int maxRuns) {
            this.maxRuns = maxRuns;
            return this;
        }

        public ShellToolset build() {
            return new ShellToolset(new ShellConfig(
                    image,
                    runtime,
                    Map.copyOf(mounts),
                    timeout,
                    memory,
                    maxProcesses,
                    maxDisk,
                    maxOutput,
                    idleTimeout,
                    maxRuns));
        }
    }
}
