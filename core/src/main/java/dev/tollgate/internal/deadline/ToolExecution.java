package dev.tollgate.internal.deadline;

import dev.tollgate.CallChannel;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Preparation;
import dev.tollgate.internal.thread.Alarms;
import dev.tollgate.internal.thread.Threads;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/** The running of one attempt, which is stopped at its time limit or when the call is cancelled. */
final class ToolExecution {
    /** How long a stopped tool gets to wind up, so that its work has usually ended when the caller hears of it. */
    private static final long GRACE_MILLIS = 2000;

    private final ToolAttempt attempt;
    private final CallChannel channel;
    private final FutureTask<ToolResult> task;
    private final CountDownLatch finished = new CountDownLatch(1);

    ToolExecution(Preparation call, ToolAttempt attempt, CallChannel channel) {
        this.attempt = attempt;
        this.channel = channel;
        this.task = new FutureTask<>(() -> ToolResult.from(call.run(attempt)));
    }

    /** Gives nothing if the tool was stopped, and does so on time even if the tool ignores that. */
    Optional<ToolResult> runOn(Executor threads, Duration timeout) throws InterruptedException, ExecutionException {
        Semaphore wake = new Semaphore(0);
        threads.execute(() -> {
            run();
            wake.release();
        });
        try (ToolContext.Registration ignored = channel.onCancel(wake::release)) {
            boolean unused = wake.tryAcquire(timeout.toNanos(), TimeUnit.NANOSECONDS);
            return task.isDone() ? Optional.of(task.get()) : Optional.empty();
        } finally {
            attempt.end();
            if (!task.isDone()) {
                stop();
            }
        }
    }

    /** The same on this thread, which saves two changes of thread but relies on the tool to return once it is stopped. */
    Optional<ToolResult> runHere(Alarms alarms, Duration timeout) throws InterruptedException, ExecutionException {
        AtomicBoolean settled = new AtomicBoolean();
        Runnable halt = () -> {
            if (settled.compareAndSet(false, true)) {
                attempt.end();
                Threads.start("halt", new FutureTask<>(() -> {
                    stop();
                    return attempt;
                }));
            }
        };
        Future<?> alarm = alarms.schedule(halt, timeout.toNanos(), TimeUnit.NANOSECONDS);
        try (ToolContext.Registration ignored = channel.onCancel(halt)) {
            run();
        } finally {
            alarm.cancel(false);
            attempt.end();
        }
        if (settled.compareAndSet(false, true)) {
            return Optional.of(task.get());
        }
        // The stop's interrupt was for the tool, and none can follow the task's end.
        boolean unused = Thread.interrupted();
        return Optional.empty();
    }

    private void run() {
        task.run();
        finished.countDown();
    }

    /** The tool's stop actions can block, as a cancel over a broken network does, so they get a thread too. */
    private void stop() throws InterruptedException {
        Thread stopper = Threads.start("stop", attempt::stop);
        try {
            stopper.join(GRACE_MILLIS / 2);
        } finally {
            task.cancel(true);
        }
        if (!finished.await(GRACE_MILLIS / 2, TimeUnit.MILLISECONDS)) {
            LoggerFactory.getLogger(ToolExecution.class)
                    .warn("{} was told to stop and is still running", attempt.call());
        }
    }
}
