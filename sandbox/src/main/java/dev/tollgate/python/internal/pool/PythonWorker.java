package dev.tollgate.python.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.thread.Threads;
import dev.tollgate.python.internal.wire.WorkerFrame;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One worker process, seen from the server. Nothing here blocks on the process, and all that it says is bounded. */
final class PythonWorker {
    private static final Logger LOG = LoggerFactory.getLogger(PythonWorker.class);
    private static final int STDERR_BYTES = 2000;
    /** The status of a JVM under {@code -XX:+ExitOnOutOfMemoryError}. */
    private static final int OUT_OF_MEMORY = 3;

    private final BlockingQueue<WorkerFrame> frames = new ArrayBlockingQueue<>(16);
    private final ExecutorService writer = Executors.newSingleThreadExecutor(Threads.named("python-writer"));
    private final CompletableFuture<Process> process = new CompletableFuture<>();
    private final CompletableFuture<Boolean> ready = new CompletableFuture<>();
    private volatile boolean listening;
    private volatile boolean ended;
    private volatile boolean served;
    private volatile String complaint = "";

    PythonWorker(
            ProcessBuilder command, int frameBytes, Consumer<PythonWorker> onReady, Consumer<PythonWorker> onExit) {
        // bubblewrap dies with the thread that started it, so that must be the one that stays with the process.
        Threads.start("python-reader", () -> {
            accompany(command, frameBytes, onReady);
            onExit.accept(this);
        });
    }

    /** Tells whether the worker came up in time. */
    boolean awaitReady(Duration bound) throws InterruptedException {
        try {
            return ready.get(bound.toNanos(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException | TimeoutException e) {
            return false;
        }
    }

    boolean cameUp() {
        return ready.getNow(false);
    }

    boolean hasServed() {
        return served;
    }

    boolean hasEnded() {
        return ended;
    }

    /** The start of what the process wrote to its own standard error. */
    String complaint() {
        return complaint;
    }

    void send(WorkerFrame frame) {
        try {
            writer.execute(() -> {
                try {
                    frame.write(process.join().getOutputStream());
                } catch (IOException | CompletionException e) {
                    LOG.debug("A Python worker takes no more input: {}", e.toString());
                }
            });
        } catch (RejectedExecutionException e) {
            LOG.debug("A Python worker has ended already.");
        }
    }

    /** The next frame, or null once {@link System#nanoTime} passes the deadline. A dead worker says {@code GONE}. */
    @Nullable
    WorkerFrame next(long deadline) throws InterruptedException {
        long left = deadline - System.nanoTime();
        return left <= 0 ? null : frames.poll(left, TimeUnit.NANOSECONDS);
    }

    /** Has the interpreter destroyed. What it still says is dropped. */
    void reset() {
        listening = false;
        frames.clear();
        send(new WorkerFrame(WorkerFrame.RESET, ""));
    }

    void kill() {
        ended = true;
        // Through the handle, since Process.destroyForcibly waits for a blocked write to the worker's input.
        var unused = process.thenAccept(started -> started.toHandle().destroyForcibly());
    }

    void awaitExit() {
        try {
            process.thenCompose(Process::onExit).get(5, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.debug("A Python worker's end was not seen: {}", e.toString());
        }
    }

    private void accompany(ProcessBuilder command, int frameBytes, Consumer<PythonWorker> onReady) {
        String limit = "";
        try {
            Process started = command.start();
            process.complete(started);
            Thread complaints = Threads.start("python-stderr", () -> readComplaint(started));
            try {
                readFrames(started, frameBytes, onReady);
                if (started.waitFor(1, TimeUnit.SECONDS) && started.exitValue() == OUT_OF_MEMORY) {
                    limit = "memory";
                }
                complaints.join(1000);
            } finally {
                started.destroyForcibly();
            }
        } catch (IOException | InterruptedException e) {
            process.completeExceptionally(e);
            complaint = (complaint + " " + e.getMessage()).strip();
        }
        ended = true;
        writer.shutdownNow();
        ready.complete(false);
        // Waits for room behind the last output, unless nobody reads any more.
        WorkerFrame last = new WorkerFrame(WorkerFrame.GONE, limit);
        try {
            while (!frames.offer(last, 1, TimeUnit.SECONDS)) {
                frames.poll();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void readFrames(Process started, int frameBytes, Consumer<PythonWorker> onReady)
            throws IOException, InterruptedException {
        DataInputStream in = new DataInputStream(started.getInputStream());
        for (WorkerFrame frame = WorkerFrame.read(in, frameBytes);
                frame != null;
                frame = WorkerFrame.read(in, frameBytes)) {
            if (frame.kind() == WorkerFrame.READY) {
                if (ready.complete(true)) {
                    onReady.accept(this);
                }
                continue;
            }
            if (frame.kind() == WorkerFrame.STARTED) {
                served = true;
                listening = true;
            }
            boolean delivered = false;
            while (listening && !ended && !delivered) {
                delivered = frames.offer(frame, 100, TimeUnit.MILLISECONDS);
            }
        }
    }

    private void readComplaint(Process started) {
        try (InputStream in = started.getErrorStream()) {
            complaint = new String(in.readNBytes(STDERR_BYTES), UTF_8).strip();
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            LOG.debug("A Python worker's standard error was closed: {}", e.toString());
        }
    }
}
