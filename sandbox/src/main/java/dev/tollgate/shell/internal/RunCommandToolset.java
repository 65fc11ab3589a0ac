package dev.tollgate.shell.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.isolation.internal.Bubblewrap;
import dev.tollgate.isolation.internal.SandboxKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The tool {@code run_command}, and those for its working folder. */
public final class RunCommandToolset implements Toolset {
    private static final String PATH = "The file's path, relative to /work or absolute";

    private final ShellConfig config;
    private final Optional<Path> bubblewrap;
    private volatile @Nullable WorkingFolders folders;

    public RunCommandToolset(ShellConfig config) {
        this(config, Bubblewrap.find());
    }

    RunCommandToolset(ShellConfig config, Optional<Path> bubblewrap) {
        this.config = config;
        this.bubblewrap = bubblewrap;
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        if (folders != null) {
            throw new IllegalStateException("A shell toolset serves one gate. Build another.");
        }
        ShellLimits limits = config.limits();
        Map<String, Path> mounts = SandboxKeys.mounts(config.mounts());
        String image = config.image();
        ShellIsolation isolation = image == null
                ? new BubblewrapShell(bubblewrap, mounts, limits)
                : new ContainerShell(config.runtime(), image, mounts, limits);
        String shell = probe(isolation, mounts);
        WorkingFolders started = new WorkingFolders(isolation, limits);
        folders = started;
        ShellHandlers handlers = new ShellHandlers(isolation, limits, started);
        // A call may wait for the run's earlier one, and for its folder to start.
        Duration longest =
                limits.timeout().multipliedBy(2).plus(ShellLimits.START).plusSeconds(30);
        String folder = "the working folder of " + context.publishedName("run_command");
        return List.of(
                tool("run_command", describe(shell, limits, mounts), longest)
                        .argument("command", "string", "The command line or script")
                        .build(handlers::run),
                tool(
                                "write_shell_file",
                                "Writes a text file in " + folder
                                        + ", with no shell quoting. It replaces the file, and makes missing folders.",
                                longest)
                        .argument("path", "string", PATH)
                        .argument("content", "string", "The file's whole text")
                        .idempotent(true)
                        .build(handlers::write),
                tool(
                                "read_shell_file",
                                "Reads a text file in " + folder + ", about " + limits.output() + " at a time.",
                                longest)
                        .argument("path", "string", PATH)
                        .optionalArgument("offset", "integer", "The byte to start at. Default: 0")
                        .readOnly(true)
                        .build(handlers::read),
                tool("reset_shell", "Deletes all files in " + folder + ".", longest)
                        .idempotent(true)
                        .build((arguments, call) -> handlers.reset(call)));
    }

    @Override
    public void close() {
        WorkingFolders started = folders;
        if (started != null) {
            started.close();
        }
    }

    private static Tool.Builder tool(String name, String description, Duration timeout) {
        return Tool.builder(name).description(description).openWorld(false).timeout(timeout);
    }

    private static String describe(String shell, ShellLimits limits, Map<String, Path> mounts) {
        return "Runs a command with " + shell
                + " in a Linux sandbox with no network, and returns exit_code, stdout and stderr."
                + " Each call is a new shell in /work, with no input. Files in /work and /tmp last between calls, until unused for "
                + Durations.format(limits.idle()) + "; variables, cd and background jobs do not."
                + (mounts.isEmpty() ? "" : " Read-only folders: " + String.join(", ", mounts.keySet()) + ".")
                + " Limits: " + Durations.format(limits.timeout()) + ", " + limits.memory() + " of memory, "
                + limits.processes()
                + " processes, " + limits.disk() + " of files, and " + limits.output() + " each of stdout and stderr.";
    }

    /** Runs a command under all of the isolation, and gives the shell's name. */
    private static String probe(ShellIsolation isolation, Map<String, Path> mounts) {
        // The names of mounts are plain words.
        String trial = "for m in " + String.join(" ", mounts.keySet()) + "; do ls $m >/dev/null || exit; done; echo $0";
        ShellLimits limits =
                new ShellConfig(null, null, null, ShellLimits.START, null, null, null, null, null, null).limits();
        String problem;
        try {
            FolderHolder holder = FolderHolder.start(isolation);
            try {
                ShellCall call = ShellCall.run(isolation, holder, limits, ShellIsolation.RUN, trial.getBytes(UTF_8));
                if (call.status() == 0) {
                    return new String(call.output().bytes(), UTF_8).strip();
                }
                problem = new String(call.errors().bytes(), UTF_8).strip();
            } finally {
                holder.close();
            }
        } catch (IOException e) {
            problem = e.getMessage();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            problem = "It was interrupted.";
        }
        throw new ConfigException("The shell does not start without isolation, which failed here: " + problem + "\n"
                + isolation.remedy());
    }
}
