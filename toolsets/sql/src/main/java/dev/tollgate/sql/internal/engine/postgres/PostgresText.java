package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.sql.internal.result.SqlValues;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads values from the text that PostgreSQL sends. */
final class PostgresText {
    private final String text;
    private final char separator;
    private final Function<String, @Nullable Object> element;
    private int position;

    private PostgresText(String text, char separator, Function<String, @Nullable Object> element) {
        this.text = text;
        this.separator = separator;
        this.element = element;
        // Unusual bounds come first, as in [0:1]={a,b}.
        this.position = text.indexOf('{');
    }

    static Function<String, @Nullable Object> arrayOf(String elementType, char separator) {
        Function<String, @Nullable Object> element = converter(elementType);
        return text -> text.endsWith("}") && (text.startsWith("{") || text.startsWith("["))
                ? new PostgresText(text, separator, element).array()
                : text;
    }

    static Function<String, @Nullable Object> converter(String type) {
        return switch (type) {
            case "int2", "int4", "int8", "oid", "numeric" -> SqlValues::number;
            case "float4", "float8" -> SqlValues::floating;
            case "bool" -> text -> text.equals("t");
            case "json", "jsonb" -> SqlValues::json;
            case "timestamp", "timestamptz" -> SqlValues::timestamp;
            default -> text -> text;
        };
    }

    private List<@Nullable Object> array() {
        List<@Nullable Object> items = new ArrayList<>();
        position++;
        while (text.charAt(position) != '}') {
            char c = text.charAt(position);
            if (c == separator) {
                position++;
            } else {
                items.add(c == '{' ? array() : c == '"' ? element.apply(quoted()) : bare());
            }
        }
        position++;
        return items;
    }

    private String quoted() {
        StringBuilder value = new StringBuilder();
        for (position++; text.charAt(position) != '"'; position++) {
            value.append(text.charAt(text.charAt(position) == '\\' ? ++position : position));
        }
        position++;
        return value.toString();
    }

    private @Nullable Object bare() {
        int start = position;
        while (text.charAt(position) != separator && text.charAt(position) != '}') {
            position++;
        }
        String value = text.substring(start, position);
        return value.equals("NULL") ? null : element.apply(value);
    }
}
