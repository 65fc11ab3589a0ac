package dev.tollgate.sql.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.engine.Engine;
import dev.tollgate.sql.internal.engine.Stopper;
import dev.tollgate.sql.internal.engine.Work;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Lends a database's connections, and puts its failures into words that hold no secret. Thread-safe. */
final class Link implements AutoCloseable {
    private static final Duration LAST_WAIT = Duration.ofSeconds(2);
    private static final int LONGEST_MESSAGE = 2000;

    final Engine engine;
    final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "tollgate-sql-timer");
        thread.setDaemon(true);
        return thread;
    });
    private final Target target;
    private final Connections connections;
    private final Semaphore free;
    private final Set<Stopper> running = ConcurrentHashMap.newKeySet();

    Link(Target target) {
        this.target = target;
        this.engine = target.open(timer);
        this.connections = engine.connect();
        this.free = new Semaphore(target.connections(), true);
    }

    Object version() {
        return connections.version();
    }

    /** For Tollgate's own reads. */
    <T> T read(Work<T> work) {
        for (int attempt = 1; ; attempt++) {
            try {
                return use(work, new Stopper(timer));
            } catch (SQLException e) {
                if (attempt > target.connections() || !engine.isDisconnection(e)) {
                    throw unavailable(e);
                }
            }
        }
    }

    /** @throws ToolException if there is no connection to be had */
    <T> T use(Work<T> work, Stopper stopper) throws SQLException {
        try {
            free.acquire();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ToolException(ErrorCode.CANCELLED, "The call was stopped while it waited for a connection.");
        }
        try {
            Connection connection = take();
            running.add(stopper);
            try {
                return work.run(connection);
            } finally {
                running.remove(stopper);
                stopper.finish();
                connections.release(connection, stopper.leftConnectionClean());
            }
        } finally {
            free.release();
        }
    }

    private Connection take() {
        try {
            return connections.take();
        } catch (SQLException e) {
            throw unavailable(e);
        }
    }

    ToolException unavailable(SQLException failure) {
        return new ToolException(
                ErrorCode.UNAVAILABLE,
                "The database cannot be reached: " + target.address().redact(message(failure))
                        + " Try again later, or tell the operator.");
    }

    String message(SQLException failure) {
        String message = engine.message(failure).strip();
        if (message.length() > LONGEST_MESSAGE) {
            return message.substring(0, LONGEST_MESSAGE) + "…";
        }
        return message.endsWith(".") || message.endsWith("?") ? message : message + ".";
    }

    @Override
    public void close() {
        // A server goes on with a statement whose connection is merely dropped.
        running.forEach(Stopper::stop);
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
    }
}
