package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.jdbc.DriverHabits;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import org.postgresql.PGConnection;

/** Runs statements through PostgreSQL's driver. */
final class PostgresDriver implements DriverHabits {
    private static final int FETCH_ROWS = 1000;

    private final SqlSections script;

    PostgresDriver(SqlSections script) {
        this.script = script;
    }

    void run(Connection connection, StatementJob job) throws SQLException {
        JobTransaction transaction = new JobTransaction(connection, job, this);
        if (job.mode() == StatementJob.Mode.READ
                && job.rows() <= FETCH_ROWS + 1
                && !job.singly()
                && job.session().isEmpty()) {
            readInOneTrip(transaction, job);
        } else {
            transaction.run();
        }
    }

    /** Sends the transaction's start, the query and the rollback together. */
    private static void readInOneTrip(JobTransaction transaction, StatementJob job) throws SQLException {
        String sql = "BEGIN READ ONLY;" + timeout(job) + ";" + job.sql() + ";ROLLBACK";
        try (Statement statement = transaction.statement(sql, job.parameters())) {
            statement.setEscapeProcessing(false);
            // A row limit in the protocol would rule out a parallel plan.
            statement.setMaxRows(job.bounded() ? 0 : job.rows());
            JobTransaction.start(statement, sql, job.parameters());
            statement.getMoreResults();
            if (statement.getMoreResults()) {
                job.receiver().rows(statement.getResultSet());
            }
        } catch (SQLException e) {
            job.stopper().finish();
            try {
                JdbcRows.run(transaction.connection(), "ROLLBACK");
            } catch (SQLException also) {
                job.stopper().spoil();
            }
            throw e;
        }
    }

    @Override
    public void begin(Connection connection, StatementJob job) throws SQLException {
        String mode = job.mode() == StatementJob.Mode.WRITE ? "" : "SET TRANSACTION READ ONLY;";
        if (job.receiver().isolation() != StatementJob.Isolation.USUAL
                && connection.getTransactionIsolation() < Connection.TRANSACTION_REPEATABLE_READ) {
            mode += "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ;";
        }
        connection.setAutoCommit(false);
        JdbcRows.run(connection, mode + timeout(job));
        if (!job.session().isEmpty()) {
            try (PreparedStatement statement = connection.prepareStatement(script.text("session"))) {
                statement.setString(1, Json.write(job.session()));
                statement.execute();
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
    public void tune(Statement statement, StatementJob job) throws SQLException {
        statement.setEscapeProcessing(false);
        statement.setFetchSize(job.singly() ? 1 : FETCH_ROWS);
    }

    @Override
    public void leaveRows(Statement statement, StatementJob job) {}

    /** The server drops a request that arrives between two messages, and a statement would send only one. */
    @Override
    public StatementStopper.Cancel canceller(Connection connection, Statement statement) throws SQLException {
        return connection.unwrap(PGConnection.class)::cancelQuery;
    }

    @Override
    public Object bindable(Object value) {
        return value;
    }

    private static String timeout(StatementJob job) {
        return "SET LOCAL statement_timeout=" + job.backstopSeconds() * 1000L;
    }
}
