package dev.tollgate.shell.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.isolation.internal.SandboxKeys;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code shell} toolset. */
public record ShellConfig(
        @Description(
                "A container image that is already on this machine. Default: none; the host's programs run in bubblewrap.")
        @Nullable
        String image,

        @Description("What runs the image: podman or docker. Default: the first of those on the PATH.") @Nullable
        String runtime,

        @Description("Host folders by name. Commands read each at /mnt/NAME.") @Nullable
        Map<String, Path> mounts,

        @Description("How long one command may run. Default: 60s.") @Nullable
        Duration timeout,

        @Description("How much memory one command may use. Default: 1GiB.") @Nullable
        ByteSize memory,

        @Description("How many processes and threads one command may have at once. Default: 128.") @Nullable
        Integer maxProcesses,

        @Description("The size of a run's files, which are held in memory. Default: 256MiB.") @Nullable
        ByteSize maxDisk,

        @Description("How much is returned of a command's output, of its errors, and of a file. Default: 64KiB.")
        @Nullable
        ByteSize maxOutput,

        @Description("How long an unused working folder is kept. Default: 30m.") @Nullable
        Duration idleTimeout,

        @Description("How many runs have a working folder at once. Default: 8.") @Nullable
        Integer maxRuns) {
    public ShellConfig {
        if (image != null && !image.matches("[A-Za-z0-9][\\w.:/@-]{0,511}")) {
            throw new ConfigException("image", "\"" + image + "\" is not the name of an image, such as debian:12.");
        }
        if (runtime != null && (image == null || !runtime.matches("podman|docker"))) {
            throw new ConfigException("runtime", "runtime must be podman or docker, and needs image.");
        }
        SandboxKeys.within("timeout", timeout, Duration.ofMillis(1), Duration.ofDays(1));
        SandboxKeys.within("idle_timeout", idleTimeout, Duration.ofMillis(1), Duration.ofDays(30));
        SandboxKeys.within("memory", memory, ByteSize.mebibytes(32), ByteSize.mebibytes(1 << 20));
        SandboxKeys.within("max_disk", maxDisk, ByteSize.mebibytes(1), ByteSize.mebibytes(1 << 20));
        SandboxKeys.within("max_output", maxOutput, ByteSize.kibibytes(1), ByteSize.mebibytes(16));
        SandboxKeys.within("max_processes", maxProcesses, 16, 2000);
        SandboxKeys.within("max_runs", maxRuns, 1, 1024);
    }

    ShellLimits limits() {
        return new ShellLimits(
                requireNonNullElse(timeout, Duration.ofSeconds(60)),
                requireNonNullElse(memory, ByteSize.mebibytes(1024)),
                requireNonNullElse(maxProcesses, 128),
                requireNonNullElse(maxDisk, ByteSize.mebibytes(256)),
                requireNonNullElse(maxOutput, ByteSize.kibibytes(64)),
                requireNonNullElse(idleTimeout, Duration.ofMinutes(30)),
                requireNonNullElse(maxRuns, 8));
    }
}
