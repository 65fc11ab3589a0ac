package dev.tollgate.internal.dburl;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Properties;

/** Opens connections to PostgreSQL, or to a pooler in front of it. */
public final class PostgresConnector {
    private PostgresConnector() {}

    /** A search path that was asked for holds on the connection, or there is an error. */
    public static Connection open(String url, Properties properties) throws SQLException {
        String path = properties.getProperty("currentSchema", "");
        Connection connection;
        try {
            connection = connect(url, properties);
        } catch (SQLException e) {
            if (path.isEmpty() || !String.valueOf(e.getMessage()).matches("(?s).*startup parameter.*search_path.*")) {
                throw e;
            }
            Properties without = (Properties) properties.clone();
            without.remove("currentSchema");
            connection = connect(url, without);
        }
        try {
            if (!path.isEmpty()) {
                requirePath(connection, path);
            }
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** A pooler refuses a search path or drops it, and one set by a statement would reach its other clients. */
    private static void requirePath(Connection connection, String path) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(
                "SELECT ? IN (pg_catalog.current_setting('search_path'), pg_catalog.current_schema())")) {
            statement.setString(1, path);
            try (ResultSet row = statement.executeQuery()) {
                if (!row.next() || !row.getBoolean(1)) {
                    throw new SQLException("The pooler does not pass on the URL's schema. Give it to the user instead:"
                            + " ALTER ROLE ... SET search_path = " + path + ".");
                }
            }
        }
    }

    private static Connection connect(String url, Properties properties) throws SQLException {
        try {
            return requireNonNull(new org.postgresql.Driver().connect(url, properties));
        } catch (SQLException e) {
            // The driver's words for a socket or a certificate that failed do not say what is wrong.
            for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
                if ((cause instanceof IOException || cause instanceof GeneralSecurityException)
                        && String.valueOf(e.getMessage()).matches("The (connection attempt|SSLSocketFactory).*")) {
                    throw new SQLException("The connection attempt failed: " + cause.getMessage(), e.getSQLState());
                }
            }
            throw e;
        }
    }
}
