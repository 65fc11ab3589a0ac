package dev.tollgate.sql.internal.connect;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A HikariCP pool that starts with the first connection that works, and never learns a URL or a password. */
public final class ConnectionPool implements Connections {
    private static final Duration WAIT = Duration.ofSeconds(5);
    private static final Duration IDLE = Duration.ofMinutes(2);

    private final Opener opener;
    private final int size;
    private final Supplier<Object> version;
    private final AtomicReference<@Nullable Connection> first = new AtomicReference<>();
    private @Nullable HikariDataSource pool;
    private Object known = "";
    private boolean closed;

    public ConnectionPool(Opener opener, int size, Supplier<Object> version) {
        this.opener = opener;
        this.size = size;
        this.version = version;
    }

    @Override
    public Connection take() throws SQLException {
        try {
            return started().getConnection();
        } catch (SQLException e) {
            throw e instanceof java.sql.SQLTransientConnectionException && e.getCause() instanceof SQLException reason
                    ? reason
                    : e;
        }
    }

    @Override
    public void release(Connection connection, boolean reusable) {
        try {
            if (!reusable) {
                connection.abort(Runnable::run);
                started().evictConnection(connection);
            }
            connection.close();
        } catch (SQLException e) {
            // The pool drops a connection that fails.
        }
    }

    @Override
    public Object version() {
        return version.get();
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (pool != null) {
            pool.close();
        }
    }

    private synchronized HikariDataSource started() throws SQLException {
        if (closed) {
            throw new SQLException("The toolset is closed.");
        }
        Object current = version.get();
        if (pool == null) {
            // Opened here so that a failure is reported at once, rather than retried until the wait is over.
            Connection opened = opener.open();
            first.set(opened);
            HikariConfig config = new HikariConfig();
            config.setReadOnly(opened.isReadOnly());
            config.setDataSource(new Source());
            config.setMaximumPoolSize(size);
            config.setMinimumIdle(0);
            config.setIdleTimeout(IDLE.toMillis());
            config.setKeepaliveTime(0);
            config.setConnectionTimeout(WAIT.toMillis());
            config.setValidationTimeout(WAIT.toMillis() / 2);
            config.setInitializationFailTimeout(-1);
            pool = new HikariDataSource(config);
        } else if (!current.equals(known)) {
            pool.getHikariPoolMXBean().softEvictConnections();
        }
        known = current;
        return pool;
    }

    private final class Source implements DataSource {
        @Override
        public Connection getConnection() throws SQLException {
            Connection ready = first.getAndSet(null);
            return ready == null ? opener.open() : ready;
        }

        @Override
        public Connection getConnection(String user, String password) throws SQLException {
            return getConnection();
        }

        @Override
        public @Nullable PrintWriter getLogWriter() {
            return null;
        }

        @Override
        public void setLogWriter(PrintWriter out) {}

        @Override
        public void setLoginTimeout(int seconds) {}

        /** How long a closing pool waits for its own thread. With no time at all, it often logs a warning. */
        @Override
        public int getLoginTimeout() {
            return 1;
        }

        @Override
        public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
            throw new SQLFeatureNotSupportedException();
        }

        @Override
        public <T> T unwrap(Class<T> type) throws SQLException {
            throw new SQLFeatureNotSupportedException();
        }

        @Override
        public boolean isWrapperFor(Class<?> type) {
            return false;
        }
    }
}
