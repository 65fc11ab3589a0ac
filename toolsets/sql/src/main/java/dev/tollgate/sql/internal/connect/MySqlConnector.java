package dev.tollgate.sql.internal.connect;

import java.lang.reflect.Field;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import javax.net.ssl.SSLException;
import org.mariadb.jdbc.client.DataType;
import org.slf4j.LoggerFactory;

/** Opens connections to MySQL or MariaDB. The driver has no mode that prefers TLS without checking the server. */
public final class MySqlConnector {
    private static final int VECTOR = 242;

    static {
        readVectorsAsBytes();
    }

    private MySqlConnector() {}

    /** The driver does not know MySQL 9's type, and fails in the middle of any answer that has one. */
    private static void readVectorsAsBytes() {
        try {
            Field field = DataType.class.getDeclaredField("typeMap");
            field.setAccessible(true);
            DataType[] types = (DataType[]) field.get(null);
            if (types[VECTOR] == null) {
                types[VECTOR] = DataType.BLOB;
            }
        } catch (ReflectiveOperationException | RuntimeException e) {
            LoggerFactory.getLogger(MySqlConnector.class).debug("MySQL's vectors cannot be read: {}", e.toString());
        }
    }

    public static Connection open(String url, Properties properties) throws SQLException {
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
