package dev.tollgate.sql.internal.jdbc;

import dev.tollgate.ToolException;
import dev.tollgate.internal.thread.Threads;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Stops a call's statement in the database, whenever the request to stop arrives. Thread-safe. */
public final class StatementStopper {
    private static final Duration AGAIN = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final ScheduledExecutorService timer;
    private @Nullable Cancel running;
    private @Nullable Connection line;
    private volatile boolean stopped;
    private volatile boolean spoilt;

    @FunctionalInterface
    public interface Cancel {
        void send() throws SQLException;
    }

    public StatementStopper(ScheduledExecutorService timer) {
        this.timer = timer;
    }

    /** Drivers ignore a cancellation that comes just before the statement starts, so it is repeated. */
    public void stop() {
        Cancel statement;
        synchronized (this) {
            if (!stopped && !timer.isShutdown()) {
                ScheduledFuture<?> unused = timer.schedule(this::hangUp, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            }
            stopped = true;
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

    /** Has the connection aborted if it is still in use a second after the stop, as when the network is broken. */
    public synchronized void hangUpIfIgnored(Connection connection) throws SQLException {
        requireWanted();
        line = connection;
    }

    private synchronized void hangUp() {
        try {
            if (line != null) {
                line.abort(closing -> Threads.start("sql-abort", closing));
            }
        } catch (SQLException e) {
            // It is closed already.
        }
    }

    public boolean isStopped() {
        return stopped;
    }

    /** Whether the connection can serve another call. */
    public boolean leftConnectionClean() {
        return !stopped && !spoilt;
    }

    /** A driver that fails in an unforeseen way may have left an answer unread, which the next call would take for its own. */
    public void spoilUnlessOurs(Throwable failure) {
        if (!isForeseen(failure)) {
            spoil();
        }
    }

    static boolean isForeseen(Throwable failure) {
        return failure instanceof ToolException || failure instanceof StartOver;
    }

    public void spoil() {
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

    /** The connection goes back to its pool. */
    public synchronized void release() {
        running = null;
        line = null;
    }
}
