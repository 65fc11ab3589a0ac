package dev.tollgate.internal.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** The store in a SQLite file that several processes share. A commit survives a killed process, not a power cut. */
final class SqliteBackend implements StoreBackend {
    private static final int WAIT_MILLIS = 5000;

    private final ReentrantLock turn = new ReentrantLock();
    private final Connection connection;
    private final StoreSession session;

    SqliteBackend(String location) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout(WAIT_MILLIS);
        config.setGetGeneratedKeys(false);
        connection = config.createConnection("jdbc:sqlite:" + location);
        session = new StoreSession(connection);
        try {
            enterWriteAheadMode();
            session.execute("PRAGMA synchronous = NORMAL");
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** Two first starts can collide here, and SQLite does not apply its busy timeout to this switch. */
    private void enterWriteAheadMode() throws SQLException {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(WAIT_MILLIS);
        while (true) {
            try {
                session.execute("PRAGMA journal_mode = WAL");
                return;
            } catch (SQLException e) {
                if (e.getErrorCode() != SQLiteErrorCode.SQLITE_BUSY.code || System.nanoTime() > end) {
                    throw e;
                }
                java.util.concurrent.locks.LockSupport.parkNanos(5_000_000);
            }
        }
    }

    @Override
    public <T> T run(Store.Work<T> work) throws SQLException {
        StoreSession held = StoreBackend.despiteInterrupts(this::awaitTurn);
        try {
            return work.run(held);
        } catch (SQLException e) {
            session.reset();
            throw e;
        } finally {
            turn.unlock();
        }
    }

    @Override
    public <T> T exclusively(String name, Store.Work<T> work) throws SQLException {
        return run(held -> {
            held.update("BEGIN IMMEDIATE");
            try {
                T value = work.run(held);
                held.update("COMMIT");
                return value;
            } catch (SQLException | RuntimeException | Error e) {
                try {
                    held.execute("ROLLBACK");
                } catch (SQLException alreadyRolledBack) {
                    e.addSuppressed(alreadyRolledBack);
                }
                throw e;
            }
        });
    }

    /** Only under this name is a 64-bit key the row's own id, which saves each receipt an index. */
    @Override
    public String definition(String sql) {
        return sql.replace("BIGINT PRIMARY KEY", "INTEGER PRIMARY KEY");
    }

    @Override
    public void close() {
        turn.lock();
        try {
            session.reset();
            connection.close();
        } catch (SQLException e) {
            LoggerFactory.getLogger(SqliteBackend.class).warn("The store did not close: {}", e.getMessage());
        } finally {
            turn.unlock();
        }
    }

    /** Bounded, so that callers of a locked store are refused together instead of one timeout after another. */
    private StoreSession awaitTurn() throws SQLException {
        try {
            if (!turn.tryLock() && !turn.tryLock(2L * WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
                throw new SQLException("the database is locked");
            }
            return session;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SQLException("interrupted while waiting for the store", e);
        }
    }
}
