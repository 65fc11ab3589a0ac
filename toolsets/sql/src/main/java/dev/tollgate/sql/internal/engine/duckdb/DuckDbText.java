package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.result.SqlValues;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a list, struct or map from DuckDB's own text. The driver's objects move times. */
final class DuckDbText {
    private final String text;
    private int position;

    private DuckDbText(String text) {
        this.text = text;
    }

    static @Nullable Object read(String text, DuckDbType type) {
        return new DuckDbText(text).value(type, false);
    }

    private @Nullable Object value(DuckDbType type, boolean inList) {
        if (text.startsWith("NULL", position) && endsAt(position + 4)) {
            position += 4;
            return null;
        } else if (type.parts().isEmpty()) {
            return scalar(type.name(), inList && type.name().equals("JSON") ? bareJson() : leaf());
        }
        char open = text.charAt(position++);
        List<@Nullable Object> items = new ArrayList<>();
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        for (int i = 0; "])}".indexOf(text.charAt(position)) < 0; i++) {
            position += i == 0 ? 0 : ", ".length();
            if (open != '{') {
                items.add(value(type.parts().get(open == '[' ? 0 : i), open == '['));
            } else if (type.name().equals("MAP")) {
                DuckDbType keys = type.parts().get(0);
                Object key = keys.name().equals("JSON") ? leaf() : value(keys, false);
                position += "=".length();
                members.put(
                        key instanceof String name ? name : Json.write(key),
                        value(type.parts().get(1), false));
            } else {
                String name = leaf();
                position += ": ".length();
                members.put(name, value(type.parts().get(i), false));
            }
        }
        position++;
        return open == '{' ? members : items;
    }

    private boolean endsAt(int place) {
        return place >= text.length() || ",=])}".indexOf(text.charAt(place)) >= 0;
    }

    /** DuckDB quotes whatever holds one of its separators. */
    private String leaf() {
        StringBuilder leaf = new StringBuilder();
        if (text.charAt(position) != '\'') {
            // A date in an array of fixed size is bare, even with "(BC)".
            while (!endsAt(position) || text.startsWith("(BC)", position - 3)) {
                leaf.append(text.charAt(position++));
            }
            return leaf.toString();
        }
        for (position++; text.charAt(position) != '\''; position++) {
            leaf.append(text.charAt(text.charAt(position) == '\\' ? ++position : position));
        }
        position++;
        return leaf.toString();
    }

    /** The documents of a list are not quoted. */
    private String bareJson() {
        if (text.charAt(position) == '\'') {
            return leaf();
        }
        int start = position;
        boolean quoted = false;
        for (int depth = 0; quoted || depth > 0 || !endsAt(position); position++) {
            char c = text.charAt(position);
            if (quoted && c == '\\') {
                position++;
            } else if (c == '"') {
                quoted = !quoted;
            } else if (!quoted) {
                depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
            }
        }
        return text.substring(start, position);
    }

    private static @Nullable Object scalar(String type, String text) {
        return switch (type) {
            case "BOOLEAN" -> Boolean.valueOf(text);
            case "FLOAT", "DOUBLE" ->
                SqlValues.floating(text.endsWith("nan") ? "NaN" : text.replace("inf", "Infinity"));
            case "JSON" -> SqlValues.json(text);
            case "BLOB" -> SqlValues.of(bytes(text));
            case "TIME WITH TIME ZONE" -> text.replaceFirst("\\+00$", "Z").replaceFirst("([+-]\\d\\d)$", "$1:00");
            default ->
                type.startsWith("TIMESTAMP") && !text.contains("(BC)")
                        ? SqlValues.timestamp(text)
                        : DuckDbType.isExactNumber(type) ? SqlValues.number(text) : text;
        };
    }

    private static byte[] bytes(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int i = 0; i < text.length(); i += text.charAt(i) == '\\' ? 4 : 1) {
            bytes.write(text.charAt(i) == '\\' ? HexFormat.fromHexDigits(text, i + 2, i + 4) : text.charAt(i));
        }
        return bytes.toByteArray();
    }
}
