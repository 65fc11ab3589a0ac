package dev.tollgate.sql.internal.run;

import dev.tollgate.sql.internal.connect.Connections;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the connection that was used last out of the pool, which would spend a round trip on checking it. A read needs
 * no such check, as it is repeated on another connection if this one has died. Thread-safe.
 */
final class WarmConnection {
    private static final Duration TRUSTED = Duration.ofSeconds(10);
    /** As the pool has it. */
    private static final Duration TRUSTED_FOR_WRITES = Duration.ofMillis(500);

    private static final int CHECK_SECONDS = 2;

    private record Kept(Connection connection, long since) {
        boolean isYoungerThan(Duration age) {
            return System.nanoTime() - since < age.toNanos();
        }
    }

    private final Connections pool;
    private final BiConsumer<Duration, Runnable> later;
    private final AtomicReference<@Nullable Kept> kept = new AtomicReference<>();
    private final AtomicBoolean watched = new AtomicBoolean();

    WarmConnection(Connections pool, BiConsumer<Duration, Runnable> later) {
        this.pool = pool;
        this.later = later;
    }

    boolean isReady() {
        Kept now = kept.get();
        return now != null && now.isYoungerThan(TRUSTED);
    }

    Connection take(boolean repeatable) throws SQLException {
        Kept last = kept.getAndSet(null);
        if (last != null) {
            if (last.isYoungerThan(repeatable ? TRUSTED : TRUSTED_FOR_WRITES)
                    || last.connection.isValid(CHECK_SECONDS)) {
                return last.connection;
            }
            pool.release(last.connection, false);
        }
        return pool.take();
    }

    /** Only for a connection whose work went well, and left no transaction open. */
    void keep(Connection connection) {
        try {
            if (connection.getAutoCommit() && kept.compareAndSet(null, new Kept(connection, System.nanoTime()))) {
                watch();
                return;
            }
        } catch (SQLException e) {
            // The pool drops a connection that fails.
        }
        pool.release(connection, true);
    }

    /** An idle one goes back, so that the pool can close it in time. */
    private void watch() {
        if (!watched.get() && watched.compareAndSet(false, true)) {
            later.accept(TRUSTED, () -> {
                watched.set(false);
                Kept now = kept.get();
                if (now != null && !now.isYoungerThan(TRUSTED) && kept.compareAndSet(now, null)) {
                    pool.release(now.connection, true);
                } else if (kept.get() != null) {
                    watch();
                }
            });
        }
    }
}
