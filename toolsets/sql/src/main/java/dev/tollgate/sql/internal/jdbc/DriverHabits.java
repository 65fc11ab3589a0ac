package dev.tollgate.sql.internal.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** What running a statement must know of one driver. Each engine answers every question itself. */
public interface DriverHabits {
    /** Starts the job's transaction, which is read-only for a read. */
    void begin(Connection connection, StatementJob job) throws SQLException;

    void commit(Connection connection) throws SQLException;

    /** Throws if the connection cannot serve another call. */
    void rollBack(Connection connection) throws SQLException;

    void tune(Statement statement, StatementJob job) throws SQLException;

    /** Called before a result that was not read to its end is closed. */
    void leaveRows(Statement statement, StatementJob job) throws SQLException;

    StatementStopper.Cancel canceller(Connection connection, Statement statement) throws SQLException;

    /** A parameter's value in a class that the driver takes. */
    Object bindable(Object value);
}
