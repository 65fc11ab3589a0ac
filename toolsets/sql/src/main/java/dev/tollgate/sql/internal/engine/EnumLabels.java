package dev.tollgate.sql.internal.engine;

import java.util.List;
import java.util.regex.Pattern;

/** Reads the labels in a type such as {@code enum('a','b')}. */
public final class EnumLabels {
    private static final Pattern LISTING = Pattern.compile("(?i)(enum|set)\\(");
    private static final Pattern LABEL = Pattern.compile("'((?:[^']++|'')*+)'");

    private EnumLabels() {}

    public static List<String> of(String type) {
        return LISTING.matcher(type).lookingAt()
                ? LABEL.matcher(type)
                        .results()
                        .map(label -> label.group(1).replace("''", "'"))
                        .toList()
                : List.of();
    }
}
