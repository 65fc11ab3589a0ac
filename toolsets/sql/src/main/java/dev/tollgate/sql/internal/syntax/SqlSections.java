package dev.tollgate.sql.internal.syntax;

import dev.tollgate.internal.text.Resources;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A resource file in parts, each opened by a line {@code -- [name]}. Other lines that start with {@code --} are notes. */
public final class SqlSections {
    private final Map<String, String> parts = new HashMap<>();
    private final Set<String> names = new HashSet<>();

    public SqlSections(Class<?> neighbour, String resource) {
        String name = "";
        for (String line : Resources.text(neighbour, resource).lines().toList()) {
            if (line.startsWith("-- [")) {
                name = line.substring(4, line.indexOf(']'));
                names.add(name);
            } else if (!line.startsWith("--") && !line.isBlank()) {
                parts.merge(name, line, (before, next) -> before + "\n" + next);
            }
        }
    }

    /** @throws IllegalStateException unless the file opens such a part, be it an empty one */
    public void require(String name) {
        if (!names.contains(name)) {
            throw new IllegalStateException("A script lacks its part \"" + name + "\".");
        }
    }

    /** Empty if there is no such part. */
    public String text(String name) {
        return parts.getOrDefault(name, "");
    }

    public Set<String> words(String name) {
        return Pattern.compile("\\s+")
                .splitAsStream(text(name))
                .filter(word -> !word.isEmpty())
                .collect(Collectors.toUnmodifiableSet());
    }
}
