package dev.tollgate.internal.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;

/** The store in a PostgreSQL database that several replicas share. */
final class PostgresBackend implements Backend {
    private final HikariDataSource pool;

    PostgresBackend(PostgresAddress address) {
        HikariConfig config = new HikariConfig();
        config.setPoolName("tollgate-store");
        config.setDriverClassName("org.postgresql.Driver");
        config.setJdbcUrl(address.jdbcUrl());
        address.credentials().forEach(config::addDataSourceProperty);
        config.addDataSourceProperty("socketTimeout", "60");
        config.setMaximumPoolSize(8);
        config.setMinimumIdle(1);
        config.setConnectionTimeout(5000);
        config.setInitializationFailTimeout(-1);
        // A replica that freezes while it holds a lock must not stop the others for long.
        config.setConnectionInitSql("SET lock_timeout = '10s'; SET idle_in_transaction_session_timeout = '8s'");
        config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
        pool = new HikariDataSource(config);
    }

    @Override
    public <T> T run(Store.Work<T> work) throws SQLException {
        try (Connection connection = Backend.despiteInterrupts(pool::getConnection)) {
            return work.run(new Session(connection));
        }
    }

    @Override
    public <T> T exclusively(String name, Store.Work<T> work) throws SQLException {
        // The pool rolls back what was not committed.
        try (Connection connection = Backend.despiteInterrupts(pool::getConnection)) {
            connection.setAutoCommit(false);
            Session session = new Session(connection);
            session.list("SELECT pg_advisory_xact_lock(?, ?)", row -> true, "tollgate".hashCode(), name.hashCode());
            T value = work.run(session);
            connection.commit();
            return value;
        }
    }

    @Override
    public void close() {
        pool.close();
    }
}
