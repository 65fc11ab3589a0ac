package dev.tollgate.internal.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** One connection to the store, held by one thread. Values only ever travel as bound parameters. */
public final class StoreSession {
    /** Reads the current row. */
    @FunctionalInterface
    public interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private static final int ROWS_A_TRIP = 1000;

    private final Connection connection;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    private final String begin;
    private boolean distant;
    private List<String> opening = List.of();

    StoreSession(Connection connection) {
        this(connection, "");
    }

    /** @param begin two statements that open a transaction of its own for each statement, or nothing */
    StoreSession(Connection connection, String begin) {
        this.connection = connection;
        this.begin = begin;
    }

    /** A transaction on a server, whose opening statements travel with its first, to save their round trips. */
    static StoreSession opening(Connection connection, List<String> statements) {
        StoreSession session = new StoreSession(connection);
        session.distant = true;
        session.opening = statements;
        return session;
    }

    /**
     * Inserts rows as the last work of a transaction. On a server, that and the commit are one round trip.
     *
     * @param sql ends with the values of one row
     */
    public void insertLast(String sql, List<Object[]> rows) throws SQLException {
        if (!distant) {
            for (Object[] row : rows) {
                update(sql, row);
            }
            return;
        }
        String values = sql.substring(sql.lastIndexOf('('));
        for (int first = 0; first < rows.size(); first += ROWS_A_TRIP) {
            List<Object[]> some = rows.subList(first, Math.min(rows.size(), first + ROWS_A_TRIP));
            afterOpening(
                    sql
                            + ("," + values).repeat(some.size() - 1)
                            + (first + some.size() == rows.size() ? ";COMMIT" : ""),
                    some.stream().flatMap(Arrays::stream).toArray());
        }
    }

    /** Returns the statement at the result of {@code sql}. */
    private PreparedStatement afterOpening(String sql, Object... parameters) throws SQLException {
        List<String> first = opening;
        opening = List.of();
        PreparedStatement statement = bind(first.isEmpty() ? sql : String.join(";", first) + ";" + sql, parameters);
        statement.execute();
        for (int i = 0; i < first.size(); i++) {
            statement.getMoreResults();
        }
        return statement;
    }

    public int update(String sql, Object... parameters) throws SQLException {
        if (!opening.isEmpty()) {
            return afterOpening(sql, parameters).getUpdateCount();
        }
        return begin.isEmpty()
                ? bind(sql, parameters).executeUpdate()
                : inOneTrip(sql, parameters).getUpdateCount();
    }

    public <T> List<T> list(String sql, Row<T> reader, Object... parameters) throws SQLException {
        try (ResultSet rows = !opening.isEmpty()
                ? afterOpening(sql, parameters).getResultSet()
                : begin.isEmpty()
                        ? bind(sql, parameters).executeQuery()
                        : inOneTrip(sql, parameters).getResultSet()) {
            List<T> values = new ArrayList<>();
            while (rows.next()) {
                values.add(reader.read(rows));
            }
            return values;
        }
    }

    /** Reads to the end even so, because SQLite commits a {@code RETURNING} statement only there. */
    public <T> Optional<T> first(String sql, Row<T> reader, Object... parameters) throws SQLException {
        List<T> values = list(sql, reader, parameters);
        return values.isEmpty() ? Optional.empty() : Optional.of(values.get(0));
    }

    void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            List<String> first = opening;
            opening = List.of();
            statement.execute(first.isEmpty() ? sql : String.join(";", first) + ";" + sql);
        }
    }

    /** Forgets the prepared statements, which the SQLite driver leaves unusable after an error. */
    void reset() {
        for (PreparedStatement statement : prepared.values()) {
            try {
                statement.close();
            } catch (SQLException e) {
                LoggerFactory.getLogger(StoreSession.class).debug("A statement did not close", e);
            }
        }
        prepared.clear();
    }

    /** Returns the statement at the result of {@code sql}. */
    private PreparedStatement inOneTrip(String sql, Object... parameters) throws SQLException {
        PreparedStatement statement = bind(begin + sql + "\n;COMMIT", parameters);
        try {
            statement.execute();
        } catch (SQLException e) {
            try {
                execute("ROLLBACK");
            } catch (SQLException also) {
                e.addSuppressed(also);
            }
            throw e;
        }
        statement.getMoreResults();
        statement.getMoreResults();
        return statement;
    }

    private PreparedStatement bind(String sql, Object... parameters) throws SQLException {
        PreparedStatement statement = prepared.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            prepared.put(sql, statement);
        }
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement;
    }
}
