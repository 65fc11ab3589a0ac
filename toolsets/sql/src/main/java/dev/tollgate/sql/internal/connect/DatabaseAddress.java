package dev.tollgate.sql.internal.connect;

import dev.tollgate.internal.dburl.PostgresConnector;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.slf4j.LoggerFactory;

/**
 * Where a database is. Credentials are kept apart from the URL, since drivers log and quote URLs.
 *
 * @param location a JDBC URL, or for files their path
 * @param secrets every spelling of every password that was given
 * @param notes the options that have no effect
 */
public record DatabaseAddress(
        Kind kind, String location, Map<String, String> properties, List<String> secrets, List<String> notes) {
    public enum Kind {
        POSTGRES,
        MYSQL,
        SQLITE,
        DUCKDB,
        DATA_FILES,
        OTHER
    }

    public Properties with(Map<String, String> defaults, Map<String, String> fixed) {
        Properties all = new Properties();
        all.putAll(defaults);
        all.putAll(properties);
        all.putAll(fixed);
        return all;
    }

    /** Connects to PostgreSQL or MySQL. */
    public Connection open(Map<String, String> defaults, Map<String, String> fixed) throws SQLException {
        fixed.forEach((name, value) -> {
            if (!properties.getOrDefault(name, value).equalsIgnoreCase(value)) {
                LoggerFactory.getLogger(DatabaseAddress.class)
                        .warn("The connection option {} has no effect: it is always {}.", name, value);
            }
        });
        return kind == Kind.POSTGRES
                ? PostgresConnector.open(location, with(defaults, fixed))
                : MySqlConnector.open(location, with(defaults, fixed));
    }

    public String redact(String text) {
        String clean = text;
        for (String secret : secrets) {
            clean = clean.replace(secret, "***");
        }
        return clean;
    }

    @Override
    public String toString() {
        return kind.name();
    }
}
