package dev.tollgate.sql.internal.result;

import dev.tollgate.internal.json.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns database values into JSON values that no client will round or shift. */
public final class SqlValues {
    private static final long SAFE_INTEGER = (1L << 53) - 1;
    private static final BigDecimal SAFE_DECIMAL = BigDecimal.valueOf(SAFE_INTEGER);
    private static final int SAFE_DIGITS = 15;
    private static final int SAFE_SCALE = 300;
    private static final int LONGEST_SCALE = 20_000;
    private static final Pattern SURROGATE = Pattern.compile("\\\\u[dD][89a-fA-F]");
    private static final Pattern SURROGATE_PAIR = Pattern.compile("\\\\u[dD][89abAB]..\\\\u[dD][c-fC-F]");

    /** Reads one column of the current row as a JSON value. */
    @FunctionalInterface
    public interface Reader {
        @Nullable
        Object read(ResultSet row, int column) throws SQLException;
    }

    private SqlValues() {}

    /** A reader of the engine's own text for a value, which no time zone or calendar of the JVM has touched. */
    public static Reader fromText(Function<String, @Nullable Object> convert) {
        return (row, column) -> {
            String text = row.getString(column);
            return text == null ? null : convert.apply(text);
        };
    }

    public static @Nullable Object of(@Nullable Object value) {
        if (value == null || value instanceof String || value instanceof Boolean) {
            return value;
        } else if (value instanceof BigDecimal number) {
            return decimal(number);
        } else if (value instanceof BigInteger number) {
            return decimal(new BigDecimal(number));
        } else if (value instanceof Double || value instanceof Float) {
            return floating(value.toString());
        } else if (value instanceof Number number) {
            long whole = number.longValue();
            return whole >= -SAFE_INTEGER && whole <= SAFE_INTEGER ? (Object) whole : Long.toString(whole);
        } else if (value instanceof byte[] bytes) {
            return "\\x" + HexFormat.of().formatHex(bytes);
        } else if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            map.forEach((key, item) -> object.put(String.valueOf(of(key)), of(item)));
            return object;
        } else if (value instanceof List<?> items) {
            return items.stream().map(SqlValues::of).toList();
        }
        return temporal(value);
    }

    /** An exact number, or a word such as {@code NaN}. */
    public static Object number(String text) {
        return Character.isDigit(text.charAt(text.length() - 1)) ? decimal(new BigDecimal(text)) : text;
    }

    public static Object floating(String text) {
        return Character.isDigit(text.charAt(text.length() - 1)) ? (Object) Double.valueOf(text) : text;
    }

    /** JSON as JSON, or as its text where that would lose something, such as a repeated key. */
    public static @Nullable Object json(String text) {
        try {
            return text.isBlank() || hasHalfOfAPair(text) ? text : of(Json.parse(text));
        } catch (IllegalArgumentException e) {
            return text;
        }
    }

    /** An escape that stands for half of a surrogate pair could not be sent as UTF-8. */
    private static boolean hasHalfOfAPair(String json) {
        return json.contains("\\u")
                && SURROGATE
                        .matcher(SURROGATE_PAIR.matcher(json).replaceAll(""))
                        .find();
    }

    /** {@code 2024-01-02 03:04:05+00} in the form of ISO 8601. */
    public static String timestamp(String text) {
        int space = text.indexOf(' ');
        if (space < 0) {
            return text;
        }
        String iso = text.substring(0, space) + 'T' + text.substring(space + 1);
        return iso.endsWith("+00") ? iso.substring(0, iso.length() - 3) + "Z" : iso;
    }

    private static Object decimal(BigDecimal number) {
        if (Math.abs((long) number.scale()) > LONGEST_SCALE) {
            // A JSON document can hold 1e999999999.
            return number.toString();
        }
        boolean safe = number.abs().compareTo(SAFE_DECIMAL) <= 0
                && number.scale() < SAFE_SCALE
                && (number.precision() <= SAFE_DIGITS
                        || BigDecimal.valueOf(number.doubleValue()).compareTo(number) == 0);
        return safe ? number : number.toPlainString();
    }

    private static String temporal(Object value) {
        if (value instanceof LocalDateTime time) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
        } else if (value instanceof OffsetDateTime time) {
            return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.withOffsetSameInstant(ZoneOffset.UTC));
        } else if (value instanceof LocalTime time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        } else if (value instanceof OffsetTime time) {
            return DateTimeFormatter.ISO_OFFSET_TIME.format(time);
        } else if (value instanceof java.sql.Timestamp time) {
            return temporal(time.toLocalDateTime());
        }
        return value.toString();
    }
}
