package dev.tollgate.sql.internal.connect;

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

    /** @param fixed those that no URL can change */
    public Properties with(Map<String, String> defaults, Map<String, String> fixed) {
        fixed.forEach((name, value) -> {
            if (!properties.getOrDefault(name, value).equalsIgnoreCase(value)) {
                LoggerFactory.getLogger(DatabaseAddress.class)
                        .warn("The connection option {} has no effect: it is always {}.", name, value);
            }
        });
        Properties all = new Properties();
        all.putAll(defaults);
        all.putAll(properties);
        all.putAll(fixed);
        return all;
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
