package dev.tollgate.server.internal.stdio;

import dev.tollgate.internal.thread.Threads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Lets the thread that read a call carry it out, since waking another would take longer than a small call. If it stays
 * away, another thread takes over the reading, so that cancellations and further calls still arrive.
 */
final class StdinReaders implements Executor {
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** Reads and routes one message, or returns false at the end. One thread at a time calls it. */
    interface Input {
        boolean next() throws IOException;
    }

    private static final class Absence {
        final long since = System.nanoTime();
    }

    private final Thread watcher = Thread.currentThread();
    private final ThreadPoolExecutor threads = Threads.pool("stdio", Integer.MAX_VALUE);
    private final AtomicReference<@Nullable Absence> absence = new AtomicReference<>();
    private final AtomicBoolean calledLately = new AtomicBoolean();
    private volatile boolean watcherAsleep;
    private volatile boolean ended;
    private volatile @Nullable Throwable failure;
    private @Nullable Runnable held;

    /** For {@link Input#next}, at most once: its thread does the work when that returns. */
    @Override
    public void execute(Runnable work) {
        held = work;
    }

    /** Has the input read to its end. The thread that made this object calls it, and keeps watch. */
    void readAll(Input input) throws IOException {
        threads.execute(() -> read(input));
        try {
            while (!ended) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new InterruptedIOException();
                }
                Absence seen = absence.get();
                long patience = seen == null ? PATIENCE_NANOS : seen.since + PATIENCE_NANOS - System.nanoTime();
                if (patience <= 0) {
                    if (absence.compareAndSet(seen, null)) {
                        threads.execute(() -> read(input));
                    }
                } else if (calledLately.getAndSet(false) || seen != null) {
                    LockSupport.parkNanos(patience);
                } else {
                    sleep();
                }
            }
        } finally {
            ended = true;
            threads.shutdown();
        }
        if (failure != null) {
            throw failure instanceof IOException own ? own : new IOException(failure);
        }
    }

    private void sleep() {
        watcherAsleep = true;
        if (absence.get() == null) {
            LockSupport.park();
        }
        watcherAsleep = false;
    }

    private void read(Input input) {
        try {
            while (!ended && input.next()) {
                Runnable work = held;
                held = null;
                if (work != null && !leaveFor(work)) {
                    return;
                }
            }
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
        }
        ended = true;
        LockSupport.unpark(watcher);
    }

    /** Does the work, and returns whether this thread is still the reader. */
    private boolean leaveFor(Runnable work) {
        Absence mine = new Absence();
        absence.set(mine);
        calledLately.set(true);
        if (watcherAsleep) {
            LockSupport.unpark(watcher);
        }
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            LoggerFactory.getLogger(StdinReaders.class).error("A call failed", e);
        }
        // An interrupt that the call left behind could close the input.
        boolean unused = Thread.interrupted();
        return absence.compareAndSet(mine, null);
    }
}
