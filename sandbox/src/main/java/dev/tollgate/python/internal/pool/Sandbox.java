package dev.tollgate.python.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.python.internal.wire.WorkerFrame;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs scripts on an engine's workers, a bounded number at once. Thread-safe. */
public final class Sandbox implements AutoCloseable {
    private static final Duration START = Duration.ofSeconds(60);
    private static final Duration QUEUE_MARGIN = Duration.ofSeconds(15);
    private static final int ATTEMPTS = 3;

    private final PythonEngine engine;
    private final ScriptLimits limits;
    private final WorkerPool workers;
    private final KeptStates states;
    private final Semaphore admitted;
    private final Semaphore running;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Threads.named("python-timer"));
    private final Future<?> tidying;

    public Sandbox(PythonEngine engine, ScriptLimits limits, StateLimits stateLimits, Clock clock) {
        this.engine = engine;
        this.limits = limits;
        workers = new WorkerPool(engine, limits, clock);
        states = new KeptStates(stateLimits, workers, clock);
        admitted = new Semaphore(limits.concurrent() + limits.queued());
        running = new Semaphore(limits.concurrent(), true);
        tidying = timer.scheduleWithFixedDelay(
                () -> {
                    states.expire();
                    workers.trim();
                },
                10,
                10,
                TimeUnit.SECONDS);
    }

    /** Longer than any call takes: its wait in the queue, a worker's start, and the script's own time. */
    public Duration longestCall() {
        return longestWait().plus(START).plus(limits.timeout()).plusSeconds(5);
    }

    /** Starts a worker unless a call already has, and waits until it is up. */
    public void warmUp() throws InterruptedException {
        for (int attempt = 1; ; attempt++) {
            PythonWorker worker = workers.any();
            if (worker.awaitReady(START)) {
                return;
            }
            giveUpUnlessCurable(worker, attempt);
        }
    }

    /**
     * @param owner whose interpreter to use and keep, compared by {@code equals}; null for a fresh one that is not kept
     * @throws ToolException if the sandbox is busy or cannot start; the script has not run then
     */
    public ScriptOutcome run(Script script, @Nullable Object owner, ScriptToolCaller caller)
            throws InterruptedException {
        if (script.code().getBytes(UTF_8).length > limits.source().bytes()) {
            return new ScriptOutcome(List.of(), null, limits.explain("source"), List.of(), List.of());
        }
        WorkerFrame request = ScriptExecution.request(script, limits);
        if (!admitted.tryAcquire()) {
            throw busy();
        }
        try {
            long deadline = System.nanoTime() + longestWait().toNanos();
            if (owner == null) {
                return inTurn(request, null, caller, deadline);
            }
            if (!states.lock(owner, deadline)) {
                throw busy();
            }
            try {
                return inTurn(request, owner, caller, deadline);
            } finally {
                states.unlock(owner);
            }
        } finally {
            admitted.release();
        }
    }

    @Override
    public void close() {
        tidying.cancel(false);
        timer.shutdownNow();
        engine.close();
        workers.close();
    }

    private Duration longestWait() {
        return limits.timeout().plus(QUEUE_MARGIN);
    }

    private ScriptOutcome inTurn(WorkerFrame request, @Nullable Object owner, ScriptToolCaller caller, long deadline)
            throws InterruptedException {
        if (!running.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
            throw busy();
        }
        try {
            return owner == null ? runFresh(request, caller) : runKept(request, owner, caller);
        } finally {
            running.release();
        }
    }

    private ScriptOutcome runFresh(WorkerFrame request, ScriptToolCaller caller) throws InterruptedException {
        PythonWorker worker = beginFresh(request);
        ScriptExecution execution = new ScriptExecution(worker, limits, caller);
        try {
            return execution.follow();
        } finally {
            release(worker, execution);
        }
    }

    private ScriptOutcome runKept(WorkerFrame request, Object owner, ScriptToolCaller caller)
            throws InterruptedException {
        PythonWorker worker = states.take(owner);
        if (worker != null) {
            // Until the script has begun, a cancellation or a dead worker takes the state with it.
            states.lost(owner, "their interpreter stopped");
            if (begin(worker, request, System.nanoTime() + START.toNanos())) {
                states.takeLoss(owner);
            } else {
                workers.discard(worker);
                worker = null;
            }
        }
        if (worker == null) {
            worker = beginFresh(request);
        }
        String loss = states.takeLoss(owner);
        ScriptExecution execution = new ScriptExecution(worker, limits, caller);
        ScriptOutcome outcome;
        try {
            outcome = execution.follow();
        } catch (InterruptedException | RuntimeException e) {
            states.lost(owner, "a call was cancelled");
            release(worker, execution);
            throw e;
        }
        if (loss != null) {
            outcome = outcome.withNote("The variables and files of earlier calls were lost, because " + loss
                    + ". This script started without them.");
        }
        if (execution.remains() == ScriptExecution.Remains.INTERPRETER) {
            states.keep(owner, worker);
            workers.keepOneReady();
            return outcome;
        }
        release(worker, execution);
        return outcome.withNote("All variables and files were lost, because the script "
                + (outcome.error() == null ? "left threads running" : "had to be stopped")
                + ". The next call starts without them.");
    }

    /** A worker may have ended while it was idle. Trying another is safe, as the script has not begun. */
    private PythonWorker beginFresh(WorkerFrame request) throws InterruptedException {
        long deadline = System.nanoTime() + START.toNanos();
        int attempt = 0;
        while (true) {
            PythonWorker worker = workers.take();
            if (begin(worker, request, deadline)) {
                return worker;
            }
            attempt += worker.hasServed() ? 0 : 1;
            giveUpUnlessCurable(worker, System.nanoTime() - deadline >= 0 ? ATTEMPTS : attempt);
        }
    }

    private boolean begin(PythonWorker worker, WorkerFrame request, long deadline) throws InterruptedException {
        try {
            return ScriptExecution.begin(worker, request, deadline);
        } catch (InterruptedException e) {
            workers.discard(worker);
            throw e;
        }
    }

    private void giveUpUnlessCurable(PythonWorker worker, int attempt) {
        workers.discard(worker);
        if (attempt >= ATTEMPTS || !(worker.cameUp() || engine.recover())) {
            throw new ToolException(
                    ErrorCode.UNAVAILABLE,
                    ("The Python worker did not start. Tell the operator to run `tollgate check`. "
                                    + worker.complaint())
                            .strip());
        }
    }

    private void release(PythonWorker worker, ScriptExecution execution) {
        if (execution.remains() == ScriptExecution.Remains.NOTHING) {
            workers.discard(worker);
        } else {
            workers.giveBack(worker);
        }
    }

    private ToolException busy() {
        return new ToolException(
                ErrorCode.BUSY,
                "The Python sandbox is busy: its limit is " + limits.concurrent() + " concurrent calls, with "
                        + limits.queued() + " more waiting for up to " + Durations.format(longestWait())
                        + ". Try again in a moment.");
    }
}
