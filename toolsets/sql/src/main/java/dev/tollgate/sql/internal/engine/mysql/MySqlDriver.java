package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.jdbc.DriverHabits;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** Runs statements through MariaDB's driver. */
final class MySqlDriver implements DriverHabits {
    /** The driver follows the server's transaction state, so switching auto-commit would only cost round trips. */
    @Override
    public void begin(Connection connection, StatementJob job) throws SQLException {
        StatementJob.Isolation isolation = job.receiver().isolation();
        if (isolation != StatementJob.Isolation.USUAL) {
            // InnoDB's keys act on the latest rows, not on the snapshot. Only reads that lock see those.
            JdbcRows.run(
                    connection,
                    "SET TRANSACTION ISOLATION LEVEL "
                            + (isolation == StatementJob.Isolation.SNAPSHOT ? "REPEATABLE READ" : "SERIALIZABLE"));
        }
        JdbcRows.run(
                connection,
                job.mode() == StatementJob.Mode.READ ? "START TRANSACTION READ ONLY" : "START TRANSACTION READ WRITE");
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
    public void tune(Statement statement, StatementJob job) throws SQLException {
        statement.setEscapeProcessing(false);
        statement.setFetchSize(1);
        statement.setQueryTimeout(job.backstopSeconds());
    }

    /** The protocol has no way to leave a result but to read it all, or to drop the connection. */
    @Override
    public void leaveRows(Statement statement, StatementJob job) throws SQLException {
        if (statement.getResultSet().next()) {
            job.stopper().spoil();
            statement.cancel();
            try {
                statement.close();
            } catch (SQLException expected) {
                // The server ends the result with "interrupted".
            }
        }
    }

    @Override
    public StatementStopper.Cancel canceller(Connection connection, Statement statement) {
        return statement::cancel;
    }

    @Override
    public Object bindable(Object value) {
        return value;
    }
}
