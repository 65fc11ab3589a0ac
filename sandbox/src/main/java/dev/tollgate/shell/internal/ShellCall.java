package dev.tollgate.shell.internal;

import dev.tollgate.internal.thread.Threads;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One finished call in a working folder.
 *
 * @param limit the one that ended it, if any
 */
record ShellCall(
        int status,
        CapturedStream output,
        CapturedStream errors,
        @Nullable Limit limit) {
    enum Limit {
        TIME,
        MEMORY
    }

    private static final long WATCH_NANOS = Duration.ofMillis(100).toNanos();

    /** Nothing that the call started runs after this, also when it throws. If that is in doubt, the holder is closed. */
    static ShellCall run(
            ShellIsolation isolation, FolderHolder holder, ShellLimits limits, List<String> arguments, byte[] input)
            throws IOException, InterruptedException {
        long deadline = System.nanoTime() + limits.timeout().toNanos();
        CapturedStream output = new CapturedStream(limits.outputBytes());
        CapturedStream errors = new CapturedStream(limits.outputBytes());
        Optional<Process> spare = arguments.equals(ShellIsolation.RUN) ? holder.takeSpare() : Optional.empty();
        // bubblewrap dies with the thread that started it, so this one stays until the end.
        Process process = spare.isPresent()
                ? spare.get()
                : isolation.call(holder, arguments).start();
        Thread outputReader = Threads.start("shell-output", () -> output.drain(process.getInputStream()));
        Thread errorReader = Threads.start("shell-errors", () -> errors.drain(process.getErrorStream()));
        Threads.start("shell-input", () -> feed(process, input));
        Limit limit = null;
        try {
            while (limit == null
                    && !process.waitFor(Math.min(WATCH_NANOS, deadline - System.nanoTime()), TimeUnit.NANOSECONDS)) {
                if (System.nanoTime() - deadline >= 0) {
                    limit = Limit.TIME;
                } else if (isolation.exceedsMemory(process)) {
                    limit = Limit.MEMORY;
                }
            }
        } finally {
            end(isolation, holder, process);
        }
        outputReader.join(10_000);
        errorReader.join(10_000);
        return new ShellCall(process.waitFor(), output, errors, limit);
    }

    private static void end(ShellIsolation isolation, FolderHolder holder, Process process)
            throws InterruptedException {
        boolean ended = false;
        try {
            ended = isolation.endAll(holder, process);
        } catch (InterruptedException e) {
            // A cancellation must not cost the run its files.
            ended = isolation.endAll(holder, process);
            throw e;
        } finally {
            if (!ended) {
                process.toHandle().destroyForcibly();
                holder.close();
            }
        }
    }

    private static void feed(Process process, byte[] input) {
        try (OutputStream stream = process.getOutputStream()) {
            stream.write(input);
        } catch (IOException e) {
            // The call ended without reading it all, and its status says why.
        }
    }
}
