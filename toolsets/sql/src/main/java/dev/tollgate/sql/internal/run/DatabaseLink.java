package dev.tollgate.sql.internal.run;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.thread.Alarms;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Lends a database's connections, and puts its failures into words that hold no secret. Thread-safe. */
public final class DatabaseLink implements AutoCloseable {
    private static final Duration LAST_WAIT = Duration.ofSeconds(2);
    private static final int LONGEST_MESSAGE = 2000;
    private static final int MAX_HELPERS = 1024;
    /** Less than the time after which the pool checks a connection before it lends it. */
    private static final Duration UNCHECKED = Duration.ofMillis(400);

    public final SqlEngine engine;
    public final ScheduledExecutorService timer = new Alarms("sql-timer");
    private final DatabaseTarget target;
    private final Connections connections;
    private final WarmConnection warm;
    private final Semaphore free;
    private final Set<StatementStopper> running = ConcurrentHashMap.newKeySet();
    private final ThreadPoolExecutor helpers = Threads.pool("sql-read", MAX_HELPERS);
    /** The threads that hold a connection. If they waited for a second one, a full pool would never move again. */
    private final Set<Thread> holders = ConcurrentHashMap.newKeySet();

    private volatile long lastUse = System.nanoTime() - UNCHECKED.toNanos();

    public DatabaseLink(DatabaseTarget target) {
        this.target = target;
        this.engine = target.open(timer);
        this.connections = engine.connect();
        this.warm = new WarmConnection(connections, this::later);
        this.free = new Semaphore(target.connections(), true);
    }

    public Object version() {
        return connections.version();
    }

    /**
     * Whether a statement that starts now would end soon after its stop. Opening and checking a connection cannot be
     * stopped, so that takes one that has just worked.
     */
    public boolean stopsPromptly() {
        return engine.canHangUp() && (warm.isReady() || System.nanoTime() - lastUse < UNCHECKED.toNanos());
    }

    /** Leaves work that has no stop to another thread, so that this one can still be interrupted. */
    public <T> T aside(Supplier<T> work) {
        requireNoConnection();
        try {
            return helpers.submit(work::get).get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ToolException(ErrorCode.CANCELLED, "The call was stopped while it waited for the database.");
        } catch (RejectedExecutionException e) {
            throw new ToolException(
                    ErrorCode.UNAVAILABLE, "The database is closed, or does not answer. Try again later.");
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        }
    }

    /** Runs work on a thread of its own after a time, unless this is closed by then. */
    @SuppressWarnings("FutureReturnValueIgnored") // Closing cancels it.
    public void later(Duration time, Runnable work) {
        try {
            timer.schedule(() -> helpers.execute(work), time.toNanos(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException closed) {
            // There is nothing left to look after.
        }
    }

    /** For work that may be done without: nothing if it fails, or if the time is up, waits included. */
    public <T> Optional<T> within(Duration time, StatementStopper stopper, ConnectionWork<T> work) {
        Future<T> result = helpers.submit(() -> use(work, stopper, false));
        try {
            return Optional.of(result.get(time.toNanos(), TimeUnit.NANOSECONDS));
        } catch (ExecutionException failed) {
            return Optional.empty();
        } catch (TimeoutException | InterruptedException e) {
            helpers.execute(() -> {
                stopper.stop();
                result.cancel(true);
            });
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            return Optional.empty();
        }
    }

    /** For Tollgate's own reads. */
    public <T> T read(ConnectionWork<T> work) {
        for (int attempt = 1; ; attempt++) {
            try {
                return use(work, new StatementStopper(timer), true);
            } catch (SQLException e) {
                if (attempt > target.connections() || engine.classify(e) != SqlEngine.Failure.DISCONNECTED) {
                    throw unavailable(e);
                }
            }
        }
    }

    /**
     * @param repeatable whether the caller tries again if the connection turns out to be dead
     * @throws ToolException if there is no connection to be had
     */
    <T> T use(ConnectionWork<T> work, StatementStopper stopper, boolean repeatable) throws SQLException {
        requireNoConnection();
        try {
            free.acquire();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ToolException(ErrorCode.CANCELLED, "The call was stopped while it waited for a connection.");
        }
        try {
            Connection connection = take(repeatable);
            boolean done = false;
            running.add(stopper);
            holders.add(Thread.currentThread());
            try {
                if (engine.canHangUp()) {
                    stopper.hangUpIfIgnored(connection);
                }
                T value = work.run(connection);
                lastUse = System.nanoTime();
                done = true;
                return value;
            } catch (RuntimeException | Error e) {
                stopper.spoilUnlessOurs(e);
                throw e;
            } finally {
                running.remove(stopper);
                holders.remove(Thread.currentThread());
                stopper.release();
                if (done && engine.canHangUp() && stopper.leftConnectionClean()) {
                    warm.keep(connection);
                } else {
                    connections.release(connection, stopper.leftConnectionClean());
                }
            }
        } finally {
            free.release();
        }
    }

    private void requireNoConnection() {
        assert !holders.contains(Thread.currentThread()) : "This thread holds a connection already.";
    }

    private Connection take(boolean repeatable) {
        try {
            return warm.take(repeatable);
        } catch (SQLException e) {
            throw unavailable(e);
        }
    }

    ToolException unavailable(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        // PostgreSQL's driver reports a missing password as a rejected connection.
        boolean signIn = state.startsWith("28")
                || (state.equals("08004") && message(failure).contains("password"));
        return new ToolException(
                ErrorCode.UNAVAILABLE,
                "The database cannot be reached: " + target.address().redact(message(failure))
                        + (signIn
                                ? " Tell the operator to check the user and the password, in the URL or in config."
                                : " Try again later, or tell the operator."));
    }

    public String message(SQLException failure) {
        String message = engine.message(failure).strip();
        if (message.length() > LONGEST_MESSAGE) {
            return message.substring(0, LONGEST_MESSAGE) + "…";
        }
        return message.endsWith(".") || message.endsWith("?") ? message : message + ".";
    }

    @Override
    public void close() {
        // A server goes on with a statement whose connection is merely dropped.
        running.forEach(StatementStopper::stop);
        try {
            if (free.tryAcquire(target.connections(), LAST_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                free.release(target.connections());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        connections.close();
        engine.close();
        timer.shutdownNow();
        helpers.shutdownNow();
    }
}
