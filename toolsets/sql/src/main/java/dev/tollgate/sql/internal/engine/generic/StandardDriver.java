package dev.tollgate.sql.internal.engine.generic;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.EngineWrites;
import dev.tollgate.sql.internal.jdbc.DriverHabits;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import dev.tollgate.sql.internal.ownership.OwnershipRules;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.OptionalLong;

/** Runs and counts statements through JDBC's own means alone. */
final class StandardDriver implements DriverHabits, EngineWrites {
    @Override
    public void begin(Connection connection, StatementJob job) throws SQLException {
        connection.setReadOnly(job.mode() == StatementJob.Mode.READ);
        connection.setAutoCommit(false);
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
        statement.setQueryTimeout(job.backstopSeconds());
        if (job.mode() == StatementJob.Mode.READ) {
            statement.setMaxRows(job.rows());
        }
    }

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

    @Override
    public boolean countsWritesTo(Table table) {
        return true;
    }

    @Override
    public OptionalLong changesSoFar(JobTransaction transaction) {
        return OptionalLong.empty();
    }

    @Override
    public RowCount countUpsert(JobTransaction transaction) {
        return reported -> reported;
    }

    @Override
    public boolean valuesMayMultiply() {
        return false;
    }

    @Override
    public Optional<OwnershipRules> ownership() {
        return Optional.empty();
    }
}
