package dev.tollgate.sql.internal.jdbc;

import java.sql.Connection;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** The transaction of one job. Each statement in it is stopped with the job. Not thread-safe. */
public final class JobTransaction {
    private final Connection connection;
    private final StatementJob job;
    private final DriverHabits driver;

    public JobTransaction(Connection connection, StatementJob job, DriverHabits driver) {
        this.connection = connection;
        this.job = job;
        this.driver = driver;
    }

    public Connection connection() {
        return connection;
    }

    /** Runs the job, and commits only a write. */
    public void run() throws SQLException {
        boolean over = false;
        try {
            driver.begin(connection, job);
            job.receiver().before(this);
            execute();
            job.receiver().after(this);
            if (job.mode() == StatementJob.Mode.WRITE) {
                job.stopper().requireWanted();
                driver.commit(connection);
                over = true;
            }
        } catch (RuntimeException | Error e) {
            // A rollback could wait for ever on a driver that has lost its place. Closing the connection does as much.
            over = !StatementStopper.isForeseen(e);
            throw e;
        } finally {
            job.stopper().finish();
            end(over);
        }
    }

    /** Runs a statement of Tollgate's own, and hands over each row. */
    public void each(String sql, List<Object> values, JdbcRows.Visitor visitor) throws SQLException {
        try (Statement statement = statement(sql, values)) {
            driver.tune(statement, job);
            if (start(statement, sql, values)) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    visitor.visit(rows);
                }
            }
        }
    }

    public <T> List<T> rows(String sql, List<Object> values, JdbcRows.Reader<T> reader) throws SQLException {
        List<T> rows = new ArrayList<>();
        each(sql, values, row -> rows.add(reader.read(row)));
        return rows;
    }

    public void run(String sql) throws SQLException {
        each(sql, List.of(), row -> {});
    }

    /** @param values for a missing one, its {@link JDBCType} */
    public Statement statement(String sql, List<Object> values) throws SQLException {
        Statement statement = values.isEmpty() ? connection.createStatement() : connection.prepareStatement(sql);
        try {
            for (int i = 0; i < values.size(); i++) {
                if (values.get(i) instanceof JDBCType type) {
                    ((PreparedStatement) statement).setNull(i + 1, type.getVendorTypeNumber());
                } else {
                    ((PreparedStatement) statement).setObject(i + 1, driver.bindable(values.get(i)));
                }
            }
            job.stopper().watch(driver.canceller(connection, statement));
            return statement;
        } catch (SQLException e) {
            statement.close();
            throw e;
        }
    }

    /** @return whether there are rows */
    public static boolean start(Statement statement, String sql, List<Object> values) throws SQLException {
        return values.isEmpty() ? statement.execute(sql) : ((PreparedStatement) statement).execute();
    }

    private void execute() throws SQLException {
        try (Statement statement = statement(job.sql(), job.parameters())) {
            driver.tune(statement, job);
            if (!start(statement, job.sql(), job.parameters())) {
                job.receiver().count(statement.getUpdateCount());
            } else if (job.receiver().rows(statement.getResultSet())) {
                driver.leaveRows(statement, job);
            }
        }
    }

    private void end(boolean over) {
        try {
            if (!over) {
                driver.rollBack(connection);
            }
        } catch (SQLException e) {
            job.stopper().spoil();
        }
    }
}
