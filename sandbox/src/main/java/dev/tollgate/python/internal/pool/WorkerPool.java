package dev.tollgate.python.internal.pool;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.LoggerFactory;

/** Starts workers when they are needed, and keeps one ready. How many are out at once is for the caller to bound. */
final class WorkerPool {
    private static final Duration SPARE_LIFE = Duration.ofMinutes(1);

    private record Idle(PythonWorker worker, Instant since) {}

    private final PythonEngine engine;
    private final ScriptLimits limits;
    private final Clock clock;
    private final Deque<Idle> idle = new ArrayDeque<>();
    private final Set<PythonWorker> all = new HashSet<>();
    private boolean closed;

    WorkerPool(PythonEngine engine, ScriptLimits limits, Clock clock) {
        this.engine = engine;
        this.limits = limits;
        this.clock = clock;
    }

    /** A worker with an untouched interpreter. It may still be starting. */
    PythonWorker take() {
        // Outside the lock, as it may install packages.
        ProcessBuilder command = engine.worker();
        synchronized (this) {
            Idle warmest = idle.pollFirst();
            return warmest == null ? start(command) : warmest.worker();
        }
    }

    /** A live worker, idle or not. One is started only if there is none, as two that start together take twice as long. */
    PythonWorker any() {
        ProcessBuilder command = engine.worker();
        synchronized (this) {
            return all.stream()
                    .filter(worker -> !closed && !worker.hasEnded())
                    .findAny()
                    .orElseGet(() -> startIdle(command));
        }
    }

    /** Sees to it that the next call finds a worker. */
    void keepOneReady() {
        ProcessBuilder command = engine.worker();
        synchronized (this) {
            if (idle.isEmpty()) {
                startIdle(command);
            }
        }
    }

    synchronized void giveBack(PythonWorker worker) {
        if (!worker.hasEnded()) {
            worker.reset();
            idle.addFirst(new Idle(worker, clock.instant()));
        }
    }

    synchronized void discard(PythonWorker worker) {
        idle.removeIf(entry -> entry.worker().equals(worker));
        worker.kill();
    }

    /** Ends the workers that a burst of calls left, but for one. */
    synchronized void trim() {
        while (idle.size() > 1 && idle.getLast().since().plus(SPARE_LIFE).isBefore(clock.instant())) {
            idle.removeLast().worker().kill();
        }
    }

    void close() {
        List<PythonWorker> last;
        synchronized (this) {
            closed = true;
            idle.clear();
            last = List.copyOf(all);
        }
        last.forEach(PythonWorker::kill);
        last.forEach(PythonWorker::awaitExit);
    }

    private PythonWorker startIdle(ProcessBuilder command) {
        PythonWorker worker = start(command);
        idle.add(new Idle(worker, clock.instant()));
        return worker;
    }

    private PythonWorker start(ProcessBuilder command) {
        if (closed) {
            throw new ToolException(ErrorCode.UNAVAILABLE, "The Python sandbox is closed.");
        }
        PythonWorker worker =
                new PythonWorker(command, limits.frameBytes(), started -> engine.workerStarted(), this::exited);
        all.add(worker);
        return worker;
    }

    /** Only a worker that has served is replaced unasked, so that a broken engine is not started over and over. */
    private void exited(PythonWorker worker) {
        synchronized (this) {
            all.remove(worker);
            idle.removeIf(entry -> entry.worker().equals(worker));
            if (closed || !worker.hasServed() || !all.isEmpty()) {
                return;
            }
        }
        try {
            any();
        } catch (ToolException e) {
            LoggerFactory.getLogger(WorkerPool.class).debug("A Python worker was not replaced: {}", e.getMessage());
        }
    }
}
