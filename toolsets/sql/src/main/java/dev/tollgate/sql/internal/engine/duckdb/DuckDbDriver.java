package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.jdbc.DriverHabits;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** Runs statements through DuckDB's driver. Every transaction has one snapshot. */
final class DuckDbDriver implements DriverHabits {
    @Override
    public void begin(Connection connection, StatementJob job) throws SQLException {
        JdbcRows.run(
                connection, job.mode() == StatementJob.Mode.READ ? "BEGIN TRANSACTION READ ONLY" : "BEGIN TRANSACTION");
    }

    @Override
    public void commit(Connection connection) throws SQLException {
        JdbcRows.run(connection, "COMMIT");
    }

    /** Each call has a new connection, and closing it rolls back. */
    @Override
    public void rollBack(Connection connection) {}

    @Override
    public void tune(Statement statement, StatementJob job) {}

    @Override
    public void leaveRows(Statement statement, StatementJob job) {}

    @Override
    public StatementStopper.Cancel canceller(Connection connection, Statement statement) {
        return statement::cancel;
    }

    @Override
    public Object bindable(Object value) {
        return value;
    }
}
