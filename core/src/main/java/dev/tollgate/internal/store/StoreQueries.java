package dev.tollgate.internal.store;

import static java.util.Objects.requireNonNull;

import dev.tollgate.internal.text.Resources;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The statements of a {@code .sql} resource, each under a line {@code -- name: NAME}. */
public final class StoreQueries {
    private static final Pattern HEADING = Pattern.compile("(?m)^-- name: ");

    private final Map<String, String> statements = new HashMap<>();

    public StoreQueries(Class<?> neighbour, String resource) {
        HEADING.splitAsStream(Resources.text(neighbour, resource))
                .filter(part -> !part.isBlank())
                .forEach(part -> {
                    int end = part.indexOf('\n');
                    statements.put(
                            part.substring(0, end).strip(), part.substring(end).strip());
                });
    }

    public String get(String name) {
        return requireNonNull(statements.get(name), name);
    }
}
