package dev.tollgate.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL URL in JDBC's form or libpq's, with the password kept apart so that no message can hold it. */
public record PostgresAddress(String jdbcUrl, Map<String, String> credentials) {
    private static final Pattern FORM =
            Pattern.compile("(?s)(?:jdbc:)?postgres(?:ql)?://(?:([^:@/?]*)(?::(.*))?@)?([^@/?]+)(/[^?]*)?(?:\\?(.*))?");
    private static final Pattern JDBC_FORM =
            Pattern.compile("(?s)jdbc:postgresql://()()([^@/?]+)(/[^?]*)?(?:\\?(.*))?");

    public static PostgresAddress parse(String url) {
        Matcher jdbc = JDBC_FORM.matcher(url);
        Matcher parts =
                jdbc.matches() && !requireNonNullElse(jdbc.group(4), "").contains("@") ? jdbc : FORM.matcher(url);
        if (!parts.matches()) {
            throw new ConfigException(
                    "store.url", "The store's URL must look like postgres://user:password@host/database.");
        }
        Map<String, String> credentials = new HashMap<>();
        put(credentials, "user", parts.group(1));
        put(credentials, "password", parts.group(2));
        StringJoiner options = new StringJoiner("&", "?", "").setEmptyValue("");
        for (String option : requireNonNullElse(parts.group(5), "").split("&", -1)) {
            if (option.startsWith("password=")) {
                put(credentials, "password", option.substring("password=".length()));
            } else if (!option.isEmpty()) {
                options.add(option);
            }
        }
        return new PostgresAddress(
                "jdbc:postgresql://" + parts.group(3) + requireNonNullElse(parts.group(4), "/") + options, credentials);
    }

    private static void put(Map<String, String> credentials, String key, @Nullable String encoded) {
        if (encoded == null || encoded.isEmpty()) {
            return;
        }
        try {
            credentials.put(key, URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8));
        } catch (IllegalArgumentException notEncoded) {
            credentials.put(key, encoded);
        }
    }

    @Override
    public String toString() {
        return jdbcUrl;
    }
}
