package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.duckdb.DuckDBConnection;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One DuckDB instance, shared by the calls that are running. An open instance locks its file, so it is not pooled. */
final class DuckDbInstance implements Connections {
    private static final Logger LOG = LoggerFactory.getLogger(DuckDbInstance.class);

    /** Toolsets on one file share an instance, which only the first of them may seal. */
    private static final Object SEALING = new Object();

    private final Opener opener;
    private final Supplier<Object> version;
    private final ScheduledExecutorService timer;
    private final @Nullable Duration linger;
    private @Nullable Connection root;
    private Object opened = "";
    private int users;
    private long releases;
    private boolean closed;

    /** @param linger how long an unused instance stays open, or null for as long as its version holds */
    DuckDbInstance(Opener opener, Supplier<Object> version, ScheduledExecutorService timer, @Nullable Duration linger) {
        this.opener = opener;
        this.version = version;
        this.timer = timer;
        this.linger = linger;
    }

    /** Opens an instance, lets {@code load} read files, and then seals it. */
    static Connection openSealed(String file, boolean readOnly, JdbcRows.Step load) throws SQLException {
        Properties options = new Properties();
        options.setProperty("duckdb.read_only", String.valueOf(readOnly));
        options.setProperty("jdbc_stream_results", "true");
        options.setProperty("autoinstall_known_extensions", "false");
        options.setProperty("autoload_known_extensions", "false");
        options.setProperty("allow_community_extensions", "false");
        options.setProperty("allow_persistent_secrets", "false");
        synchronized (file.isEmpty() ? options : SEALING) {
            return JdbcRows.prepared(
                    new org.duckdb.DuckDBDriver().connect("jdbc:duckdb:" + file, options), connection -> {
                        if (!JdbcRows.value(connection, "SELECT system.main.current_setting('lock_configuration')")
                                .equals("true")) {
                            JdbcRows.run(connection, "SET GLOBAL TimeZone = 'UTC'");
                            load.run(connection);
                            JdbcRows.run(connection, "SET enable_external_access = false");
                            JdbcRows.run(connection, "SET lock_configuration = true");
                        }
                    });
        }
    }

    @Override
    public synchronized Connection take() throws SQLException {
        if (closed) {
            throw new SQLException("The toolset is closed.");
        }
        Object current = version.get();
        if (root == null || !current.equals(opened)) {
            // Calls that are still running keep the old instance alive through their own connections.
            shut();
            root = opener.open();
            opened = current;
        }
        Connection connection = ((DuckDBConnection) root).duplicate();
        users++;
        return connection;
    }

    @Override
    public void release(Connection connection, boolean reusable) {
        close(connection);
        synchronized (this) {
            long release = ++releases;
            if (--users == 0 && linger != null && !closed) {
                ScheduledFuture<?> unused =
                        timer.schedule(() -> shutIfIdle(release), linger.toMillis(), TimeUnit.MILLISECONDS);
            }
        }
    }

    @Override
    public Object version() {
        return version.get();
    }

    @Override
    public synchronized void close() {
        closed = true;
        shut();
    }

    private synchronized void shutIfIdle(long release) {
        if (users == 0 && releases == release) {
            shut();
        }
    }

    private void shut() {
        if (root != null) {
            close(root);
            root = null;
        }
    }

    private static void close(Connection connection) {
        try {
            connection.close();
        } catch (SQLException e) {
            LOG.warn("A DuckDB connection did not close: {}", e.getMessage());
        }
    }
}
