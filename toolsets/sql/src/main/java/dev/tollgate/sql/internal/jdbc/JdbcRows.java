package dev.tollgate.sql.internal.jdbc;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Small statements of Tollgate's own. */
public final class JdbcRows {
    @FunctionalInterface
    public interface Reader<T> {
        T read(ResultSet row) throws SQLException;
    }

    @FunctionalInterface
    public interface Visitor {
        void visit(ResultSet row) throws SQLException;
    }

    @FunctionalInterface
    public interface Step {
        void run(Connection connection) throws SQLException;
    }

    private JdbcRows() {}

    public static String value(Connection connection, String sql, String... parameters) throws SQLException {
        return rows(connection, sql, row -> text(row, 1), parameters).get(0);
    }

    /** No rows for an empty query. */
    public static <T> List<T> rows(Connection connection, String sql, Reader<T> reader, String... parameters)
            throws SQLException {
        if (sql.isEmpty()) {
            return List.of();
        }
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            return rows(statement.executeQuery(), reader);
        }
    }

    public static <T> List<T> rows(ResultSet result, Reader<T> reader) throws SQLException {
        try (result) {
            List<T> rows = new ArrayList<>();
            while (result.next()) {
                rows.add(reader.read(result));
            }
            return rows;
        }
    }

    public static String text(ResultSet row, int column) throws SQLException {
        return requireNonNullElse(row.getString(column), "");
    }

    public static void run(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Runs the first statements of a new connection, and closes it if they fail. */
    public static Connection prepared(Connection connection, Step step) throws SQLException {
        try {
            step.run(connection);
            return connection;
        } catch (SQLException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }
}
