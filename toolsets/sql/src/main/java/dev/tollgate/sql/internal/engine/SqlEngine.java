package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.connect.Connections;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.parser.SqlParser;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;

/**
 * One kind of database, and the guard's third layer: the engine itself is read-only. Neither this nor the interfaces that
 * it leads to have a default answer, so a new engine compiles only once it has answered every question. Thread-safe.
 */
public interface SqlEngine extends AutoCloseable {
    /** What a driver's exception means. */
    enum Failure {
        /** The connection's, rather than the statement's. */
        DISCONNECTED,
        /** The rows that were fetched together were too large. */
        OVERFLOW,
        /** The user may run the statement, but not see its plan. */
        PLAN_WITHHELD,
        /** Another transaction changed the same rows. This one was rolled back, and may be tried again. */
        CONFLICT,
        /** A constraint is broken. The message may quote stored values. */
        CONSTRAINT,
        /** A value was out of range. A rewritten write is made to fail so where it must not go on. */
        OUT_OF_RANGE,
        OTHER;

        /** By the states that the standard defines. */
        public static Failure of(SQLException failure) {
            String state = String.valueOf(failure.getSQLState());
            if (state.startsWith("08")) {
                return DISCONNECTED;
            } else if (state.startsWith("23")) {
                return CONSTRAINT;
            } else if (state.equals("22003")) {
                return OUT_OF_RANGE;
            }
            return state.equals("40001") ? CONFLICT : OTHER;
        }
    }

    Connections connect();

    CatalogSource catalog();

    EngineRules rules();

    EngineWrites writes();

    /** @param connected does work on a connection, for an engine that lends its own parser */
    StatementModel model(SqlRequest request, SqlParser parser, Function<ConnectionWork<String>, String> connected);

    /** Runs a statement in a transaction of its own, which only a write commits. */
    void run(Connection connection, StatementJob job) throws SQLException;

    List<SqlAnswer.Column> describe(ResultSet result) throws SQLException;

    /** The words that make the engine plan a statement without running it, or nothing if they are unknown. */
    String explain();

    /** One row of a plan, as text. */
    String planText(ResultSet row) throws SQLException;

    /** Whether a query may end in {@code LIMIT n}. */
    boolean hasLimit();

    /** Whether aborting a connection ends every wait on it at once. */
    boolean canHangUp();

    /** Whether it is a server, whose catalog is worth reading ahead of the calls. */
    boolean isServer();

    Failure classify(SQLException failure);

    /** The database's own words. */
    String message(SQLException failure);

    @Override
    void close();
}
