package dev.tollgate.sql.internal.engine.sqlite;

import dev.tollgate.sql.internal.jdbc.DriverHabits;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import dev.tollgate.sql.internal.result.SqlValues;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.temporal.Temporal;

/**
 * Runs statements through SQLite's driver.
 *
 * @param writable whether the file was opened for writing
 */
record SqliteDriver(boolean writable) implements DriverHabits {
    /** A transaction that has read cannot wait for the lock to write, so one that is checked takes that first. */
    @Override
    public void begin(Connection connection, StatementJob job) throws SQLException {
        if (writable) {
            JdbcRows.run(connection, "PRAGMA query_only = " + (job.mode() == StatementJob.Mode.READ));
        }
        connection.setAutoCommit(false);
        if (job.mode() == StatementJob.Mode.WRITE) {
            JdbcRows.run(connection, "COMMIT");
            try {
                JdbcRows.run(connection, "BEGIN IMMEDIATE");
            } catch (SQLException e) {
                JdbcRows.run(connection, "BEGIN");
                throw e;
            }
        }
    }

    @Override
    public void commit(Connection connection) throws SQLException {
        connection.commit();
    }

    @Override
    public void rollBack(Connection connection) throws SQLException {
        connection.rollback();
    }

    @Override
    public void tune(Statement statement, StatementJob job) {}

    @Override
    public void leaveRows(Statement statement, StatementJob job) {}

    @Override
    public StatementStopper.Cancel canceller(Connection connection, Statement statement) {
        return statement::cancel;
    }

    /** SQLite has no type for dates; its own functions write them as this text. */
    @Override
    public Object bindable(Object value) {
        if (value instanceof Temporal) {
            return String.valueOf(SqlValues.of(value)).replace('T', ' ');
        }
        return value instanceof BigDecimal number ? (Object) number.doubleValue() : value;
    }
}
