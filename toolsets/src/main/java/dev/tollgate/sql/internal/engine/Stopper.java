package dev.tollgate.sql.internal.engine;

import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Stops a call's statement in the database, whenever the request to stop arrives. Thread-safe. */
public final class Stopper {
    private static final Duration AGAIN = Duration.ofMillis(200);

    private final ScheduledExecutorService timer;
    private @Nullable Cancel running;
    private volatile boolean stopped;
    private volatile boolean spoilt;

    @FunctionalInterface
    interface Cancel {
        void send() throws SQLException;
    }

    public Stopper(ScheduledExecutorService timer) {
        this.timer = timer;
    }

    /** Drivers ignore a cancellation that comes just before the statement starts, so it is repeated. */
    public void stop() {
        stopped = true;
        Cancel statement;
        synchronized (this) {
            statement = running;
        }
        if (statement == null) {
            return;
        }
        try {
            statement.send();
        } catch (SQLException e) {
            // It has ended meanwhile, or the next attempt will do.
        }
        if (!timer.isShutdown()) {
            ScheduledFuture<?> unused = timer.schedule(
                    () -> ForkJoinPool.commonPool().execute(this::stop), AGAIN.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    public boolean isStopped() {
        return stopped;
    }

    /** Whether the connection can serve another call. */
    public boolean leftConnectionClean() {
        return !stopped && !spoilt;
    }

    void spoil() {
        spoilt = true;
    }

    synchronized void watch(Cancel statement) throws SQLException {
        running = statement;
        requireWanted();
    }

    void requireWanted() throws SQLException {
        if (stopped) {
            throw new SQLException("The statement was cancelled.");
        }
    }

    public synchronized void finish() {
        running = null;
    }
}
