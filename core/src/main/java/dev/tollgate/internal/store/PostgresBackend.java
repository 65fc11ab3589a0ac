package dev.tollgate.internal.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.tollgate.internal.dburl.PostgresAddress;
import dev.tollgate.internal.dburl.PostgresConnector;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import org.postgresql.PGConnection;
import org.postgresql.ds.PGSimpleDataSource;
import org.slf4j.LoggerFactory;

/**
 * The store in a PostgreSQL database that several replicas share. Behind a pooler the session is not ours, so nothing
 * is prepared there, and each transaction brings its own settings.
 */
final class PostgresBackend implements StoreBackend {
    private final StoreQueries queries = new StoreQueries(PostgresBackend.class, "postgres.sql");
    private final String url;
    private final Properties properties = new Properties();
    private final String searchPath;
    private final String begin;
    private final HikariDataSource pool;

    PostgresBackend(PostgresAddress address) throws SQLException {
        url = address.jdbcUrl();
        properties.put("socketTimeout", "60");
        properties.put("loginTimeout", "5");
        properties.putAll(address.properties());
        String given = properties.getProperty("currentSchema", "");
        properties.remove("currentSchema");
        searchPath = given.isEmpty() && !address.schema().isEmpty() ? place(address.schema()) : given;
        begin = queries.get("begin") + ";" + settings(true) + ";";
        HikariConfig config = new HikariConfig();
        config.setPoolName("tollgate-store");
        config.setDataSource(new Source());
        config.setMaximumPoolSize(8);
        config.setMinimumIdle(1);
        config.setConnectionTimeout(5000);
        config.setInitializationFailTimeout(-1);
        pool = new HikariDataSource(config);
    }

    @Override
    public <T> T run(Store.Work<T> work) throws SQLException {
        try (Connection connection = StoreBackend.despiteInterrupts(pool::getConnection)) {
            return work.run(new StoreSession(connection, isShared(connection) ? begin : ""));
        }
    }

    @Override
    public <T> T exclusively(String name, Store.Work<T> work) throws SQLException {
        // The pool rolls back what was not committed.
        try (Connection connection = StoreBackend.despiteInterrupts(pool::getConnection)) {
            connection.setAutoCommit(false);
            T value = work.run(StoreSession.opening(
                    connection,
                    isShared(connection)
                            ? List.of(queries.get("isolate"), settings(true), lock(name))
                            : List.of(lock(name))));
            connection.commit();
            return value;
        }
    }

    @Override
    public void created(StoreSession session) throws SQLException {
        session.execute(queries.get("mark"));
    }

    @Override
    public void close() {
        pool.close();
    }

    private String lock(String name) {
        return String.format(Locale.ROOT, queries.get("lock"), "tollgate".hashCode(), name.hashCode());
    }

    private String settings(boolean local) {
        String path = "E'" + searchPath.replace("\\", "\\\\").replace("'", "''") + "'";
        return queries.get("limits").formatted(local)
                + (searchPath.isEmpty() ? "" : queries.get("path").formatted(path, local));
    }

    /**
     * The search path for {@code ?schema=}. Version 0.1.0 ignored that option, and a store that it made stays where it
     * is, since starting afresh would renew every budget and cut the chain of receipts.
     */
    private String place(String schema) throws SQLException {
        String quoted = '"' + schema.replace("\"", "\"\"") + '"';
        try (Connection connection = PostgresConnector.open(url, properties)) {
            connection.unwrap(PGConnection.class).setPrepareThreshold(0);
            connection.setAutoCommit(false);
            StoreSession session = new StoreSession(connection);
            session.execute(queries.get("isolate") + ";" + queries.get("limits").formatted(true));
            session.execute(lock("migration"));
            String older = session.first(queries.get("older store"), row -> row.getString(1), schema)
                    .orElse(schema);
            if (!older.equals(schema)) {
                LoggerFactory.getLogger(PostgresBackend.class)
                        .warn(
                                "The store stays in the schema {}, where an earlier version made it. To move it to {},"
                                        + " stop all replicas and run ALTER TABLE ... SET SCHEMA on each tollgate_* table.",
                                older,
                                schema);
            } else if (session.first(queries.get("schema"), row -> true, schema).isEmpty()) {
                session.execute("CREATE SCHEMA " + quoted);
            }
            connection.commit();
            return older.equals(schema) ? quoted : "";
        }
    }

    private static boolean isShared(Connection connection) throws SQLException {
        return connection.unwrap(PGConnection.class).getPrepareThreshold() == 0;
    }

    private final class Source extends PGSimpleDataSource {
        private static final long serialVersionUID = 1;

        @Override
        public Connection getConnection() throws SQLException {
            Connection connection = PostgresConnector.open(url, properties);
            try {
                PGConnection own = connection.unwrap(PGConnection.class);
                int threshold = own.getPrepareThreshold();
                own.setPrepareThreshold(0);
                StoreSession session = new StoreSession(connection);
                // A pooler greets its client with a process id of its own making.
                if (threshold != 0
                        && session.first(queries.get("process"), row -> row.getInt(1))
                                        .orElse(0)
                                == own.getBackendPID()) {
                    session.execute(queries.get("isolate session") + ";" + settings(false));
                    own.setPrepareThreshold(threshold);
                }
                return connection;
            } catch (SQLException e) {
                connection.close();
                throw e;
            }
        }
    }
}
