package dev.tollgate.isolation.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.thread.Threads;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;

/** Finds and runs the short-lived programs that sandboxes need. */
public final class HostPrograms {
    public record Result(int status, String output) {
        public boolean succeeded() {
            return status == 0;
        }

        /** The last lines, where programs say what went wrong. */
        public String tail() {
            return output.substring(Math.max(0, output.length() - 1500)).strip();
        }
    }

    private static final int OUTPUT_BYTES = 8 << 20;

    private HostPrograms() {}

    /** Every executable of this name on the {@code PATH}, and then in {@code /usr/bin}. */
    public static List<Path> find(String name) {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/bin")
                .map(folder -> new File(folder, name))
                .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
                .map(File::toPath)
                .distinct()
                .toList();
    }

    public static ProcessBuilder withoutEnvironment(List<String> command) {
        // In a session of its own, a worker outlives a signal to the server's process group, and so can finish its
        // call.
        List<String> detached = new ArrayList<>(command);
        find("setsid").stream().findFirst().ifPresent(setsid -> detached.add(0, setsid.toString()));
        ProcessBuilder builder = new ProcessBuilder(detached);
        // Windows cannot start a process without this one.
        builder.environment().keySet().removeIf(name -> !name.equalsIgnoreCase("SystemRoot"));
        return builder;
    }

    /** Runs a program to its end, or kills it at the bound or when this thread is interrupted. */
    public static Result run(ProcessBuilder command, Duration bound) {
        Process process;
        try {
            process = command.redirectErrorStream(true).start();
        } catch (IOException e) {
            return new Result(-1, String.valueOf(e.getMessage()));
        }
        FutureTask<Result> result = new FutureTask<>(() -> {
            String output = new String(process.getInputStream().readNBytes(OUTPUT_BYTES), UTF_8);
            return new Result(process.waitFor(), output);
        });
        Threads.start("sandbox-helper", result);
        try {
            return result.get(bound.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new Result(-1, "It was interrupted.");
        } catch (ExecutionException | TimeoutException e) {
            return new Result(-1, "It did not end within " + Durations.format(bound) + ".");
        } finally {
            if (process.isAlive()) {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
            }
            process.destroyForcibly();
        }
    }
}
