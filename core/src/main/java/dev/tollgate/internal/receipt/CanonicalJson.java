package dev.tollgate.internal.receipt;

import dev.tollgate.internal.json.Json;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.erdtman.jcs.NumberToJSON;
import org.jspecify.annotations.Nullable;

/** Canonical JSON (RFC 8785), whose numbers are doubles and whose strings are well-formed Unicode. */
public final class CanonicalJson {
    private static final int MAX_DEPTH = 100;

    private CanonicalJson() {}

    /** The canonical text of an object that {@link #representable} leaves as it is. */
    public static String write(Map<String, Object> object) {
        StringBuilder text = new StringBuilder(768);
        write(object, text);
        return text.toString();
    }

    /** Writes in one pass, where the library would parse the JSON again. A test holds the two to the same output. */
    private static void write(@Nullable Object value, StringBuilder text) {
        if (value instanceof String string) {
            quote(string, text);
        } else if (value instanceof Map<?, ?>) {
            String separator = "";
            text.append('{');
            for (Map.Entry<String, Object> member : new TreeMap<>(Json.asObject(value)).entrySet()) {
                quote(member.getKey(), text.append(separator));
                write(member.getValue(), text.append(':'));
                separator = ",";
            }
            text.append('}');
        } else if (value instanceof List<?> items) {
            text.append('[');
            for (int i = 0; i < items.size(); i++) {
                write(items.get(i), text.append(i == 0 ? "" : ","));
            }
            text.append(']');
        } else if (value instanceof Number number && !(number instanceof Long)) {
            try {
                text.append(NumberToJSON.serializeNumber(number.doubleValue()));
            } catch (IOException e) {
                throw new IllegalArgumentException(e.getMessage(), e);
            }
        } else {
            text.append(value);
        }
    }

    private static void quote(String string, StringBuilder text) {
        text.append('"');
        int start = 0;
        for (int i = 0; i < string.length(); i++) {
            char character = string.charAt(i);
            if (character < ' ' || character == '"' || character == '\\') {
                int known = "\"\\\b\f\n\r\t".indexOf(character);
                text.append(string, start, i)
                        .append('\\')
                        .append(
                                known < 0
                                        ? "u" + HexFormat.of().toHexDigits(character)
                                        : "\"\\bfnrt".substring(known, known + 1));
                start = i + 1;
            }
        }
        text.append(start == 0 ? string : string.substring(start)).append('"');
    }

    /** The value with what canonical JSON cannot hold exactly, such as a 20-digit number, turned into strings. */
    public static @Nullable Object representable(@Nullable Object value) {
        return representable(value, 0);
    }

    /** Whether every number survives as a double. Two texts that differ in other numbers could share a signature. */
    static boolean hasExactNumbers(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.values().stream().allMatch(CanonicalJson::hasExactNumbers);
        }
        if (value instanceof List<?> items) {
            return items.stream().allMatch(CanonicalJson::hasExactNumbers);
        }
        return !(value instanceof Number number) || isExact(number);
    }

    private static @Nullable Object representable(@Nullable Object value, int depth) {
        if (value instanceof String text) {
            return wellFormed(text);
        }
        if (value instanceof Number number) {
            return isExact(number) ? number : number.toString();
        }
        if (depth > MAX_DEPTH) {
            return wellFormed(Json.write(value));
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, member) -> copy.put(wellFormed(String.valueOf(key)), representable(member, depth + 1)));
            return copy;
        }
        if (value instanceof List<?> items) {
            List<@Nullable Object> copy = new ArrayList<>();
            items.forEach(item -> copy.add(representable(item, depth + 1)));
            return copy;
        }
        return value;
    }

    /** Up to fifteen digits always survive a double, on every JDK and in every other implementation. */
    private static boolean isExact(Number number) {
        if (number instanceof Long whole) {
            return -(1L << 53) < whole && whole < (1L << 53);
        }
        BigDecimal exact = new BigDecimal(number.toString()).stripTrailingZeros();
        return exact.precision() <= 15 && exact.precision() - exact.scale() <= 15 && exact.scale() < 300;
    }

    private static String wellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                StringBuilder mended = new StringBuilder();
                text.codePoints()
                        .forEach(point -> mended.append(
                                Character.getType(point) == Character.SURROGATE
                                        ? "\\u" + Integer.toHexString(point)
                                        : Character.toString(point)));
                return mended.toString();
            }
        }
        return text;
    }
}
