package dev.tollgate.mcp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.text.Ids;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.internal.thread.Threads;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A server's process, with a small environment, and a shell beside it that sees that none of it outlives us. */
final class ChildProcess {
    private static final List<String> INHERITED = List.of(
            "PATH",
            "HOME",
            "USER",
            "LOGNAME",
            "SHELL",
            "LANG",
            "LC_ALL",
            "TZ",
            "TMPDIR",
            "SYSTEMROOT",
            "SYSTEMDRIVE",
            "APPDATA",
            "LOCALAPPDATA",
            "USERPROFILE",
            "PROGRAMFILES",
            "PATHEXT",
            "TEMP");
    private static final String MARK = "TOLLGATE_CHILD";
    private static final Path SHELL = Path.of("/bin/sh");
    private static final Duration TO_LEAVE = Duration.ofMillis(500);
    private static final Duration TO_BE_REAPED = Duration.ofSeconds(3);

    final Process process;
    private final @Nullable Process reaper;

    ChildProcess(UpstreamConfig config, Path directory) throws IOException {
        Path folder = requireNonNullElse(config.cwd(), directory).toAbsolutePath();
        if (!Files.isDirectory(folder)) {
            throw new IOException("its cwd, " + folder + ", is no folder");
        }
        ProcessBuilder child = withInherited().directory(folder.toFile());
        child.environment().putAll(requireNonNullElse(config.env(), Map.of()));
        String command = requireNonNull(config.command());
        Path program = find(command, child.environment(), folder)
                .orElseThrow(() -> new IOException("there is no program \"" + command + "\" on the PATH"
                        + (command.contains(" ") ? ". Its arguments go under args" : "")));
        String mark = Ids.secret();
        child.environment().put(MARK, mark);
        // In sessions of their own, neither is hit by a signal to our group, and the child's group can be ended whole.
        List<String> apart = find("setsid", System.getenv(), folder)
                .map(path -> List.of(path.toString()))
                .orElse(List.of());
        reaper = Files.isExecutable(SHELL)
                ? withInherited()
                        .command(joined(
                                apart,
                                List.of(
                                        SHELL.toString(),
                                        "-c",
                                        Resources.text(ChildProcess.class, "reaper.sh"),
                                        "tollgate-reaper",
                                        MARK + "=" + mark)))
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start()
                : null;
        try {
            process = child.command(joined(
                            joined(apart, List.of(program.toString())), requireNonNullElse(config.args(), List.of())))
                    .start();
            if (reaper != null) {
                reaper.getOutputStream().write((process.pid() + "\n").getBytes(UTF_8));
                reaper.getOutputStream().flush();
            }
        } catch (IOException e) {
            if (reaper != null) {
                reaper.getOutputStream().close();
            }
            throw e;
        }
    }

    /** Ends its input, as MCP asks, and after a moment whatever is left. */
    void end() {
        // Closing waits for a write that the child does not take.
        Threads.start("upstream-close", () -> closeInput(process));
        try {
            process.waitFor(TO_LEAVE.toMillis(), TimeUnit.MILLISECONDS);
            if (reaper != null) {
                closeInput(reaper);
                reaper.waitFor(TO_BE_REAPED.toMillis(), TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            Optional.ofNullable(reaper).ifPresent(ChildProcess::closeInput);
            Thread.currentThread().interrupt();
        }
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.toHandle().destroyForcibly();
    }

    private static void closeInput(Process process) {
        try {
            process.getOutputStream().close();
        } catch (IOException e) {
            // It has ended already.
        }
    }

    private static ProcessBuilder withInherited() {
        ProcessBuilder builder = new ProcessBuilder();
        builder.environment().keySet().removeIf(name -> !INHERITED.contains(name.toUpperCase(Locale.ROOT)));
        return builder;
    }

    private static Optional<Path> find(String command, Map<String, String> environment, Path folder) {
        Stream<String> places = command.contains("/") || command.contains(File.separator)
                ? Stream.of("")
                : Stream.of(environment
                        .getOrDefault("PATH", environment.getOrDefault("Path", ""))
                        .split(File.pathSeparator));
        List<String> endings =
                joined(List.of(environment.getOrDefault("PATHEXT", "").split(";")), List.of(""));
        return places.flatMap(place ->
                        endings.stream().map(ending -> folder.resolve(place).resolve(command + ending)))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    private static List<String> joined(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
