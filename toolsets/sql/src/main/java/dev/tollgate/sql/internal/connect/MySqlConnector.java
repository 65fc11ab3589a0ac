package dev.tollgate.sql.internal.connect;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import javax.net.ssl.SSLException;

/** Opens connections to MySQL or MariaDB. The driver has no mode that prefers TLS without checking the server. */
final class MySqlConnector {
    private MySqlConnector() {}

    static Connection open(String url, Properties properties) throws SQLException {
        if (MySqlOptions.PREFERRED.equals(properties.getProperty("sslMode"))) {
            try {
                return connect(url, properties, "trust");
            } catch (SQLException e) {
                if (!lacksTls(e)) {
                    throw e;
                }
                return connect(url, properties, "disable");
            }
        }
        return new org.mariadb.jdbc.Driver().connect(url, properties);
    }

    private static Connection connect(String url, Properties properties, String mode) throws SQLException {
        Properties attempt = (Properties) properties.clone();
        attempt.setProperty("sslMode", mode);
        return new org.mariadb.jdbc.Driver().connect(url, attempt);
    }

    /** The server has no TLS, or only versions that Java no longer speaks. */
    private static boolean lacksTls(SQLException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SSLException
                    || String.valueOf(cause.getMessage()).contains("ssl not enabled in the server")) {
                return true;
            }
        }
        return false;
    }
}
