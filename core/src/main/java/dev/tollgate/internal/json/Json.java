package dev.tollgate.internal.json;

import static java.util.Objects.requireNonNullElse;

import java.io.StringWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.json.JsonMapper;

/**
 * JSON as plain, unmodifiable Java values: String, Boolean, Long, BigInteger, BigDecimal, List, Map and null. Only
 * other objects load Jackson's data binding, which is slow to start.
 */
public final class Json {
    public static final int MAX_DEPTH = 200;

    /** Beyond any double, yet small enough that writing the digits out costs nothing. */
    private static final int MAX_EXPONENT = 1000;

    private static final JsonFactory FACTORY = factory(MAX_DEPTH);

    private Json() {}

    /** A factory that refuses duplicate keys, which two readers could resolve differently. */
    public static JsonFactory factory(int maxDepth) {
        return JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(maxDepth)
                        .build())
                .build();
    }

    /** Parses exactly one JSON value, or throws {@link IllegalArgumentException}. */
    public static @Nullable Object parse(String text) {
        return readWhole(() -> FACTORY.createParser(ObjectReadContext.empty(), text));
    }

    /** Parses exactly one JSON value within the factory's limits, or throws {@link IllegalArgumentException}. */
    public static @Nullable Object parse(JsonFactory factory, byte[] bytes) {
        return readWhole(() -> factory.createParser(ObjectReadContext.empty(), bytes));
    }

    /** Parses a JSON object, or throws {@link IllegalArgumentException}. */
    public static Map<String, Object> parseObject(String text) {
        Object value = parse(text);
        if (!(value instanceof Map)) {
            throw new IllegalArgumentException("expected a JSON object");
        }
        return asObject(value);
    }

    /** What a person typed: the JSON value that it spells, or else the text itself. */
    public static Object parseOrText(String text) {
        try {
            return requireNonNullElse(parse(text), text);
        } catch (IllegalArgumentException notJson) {
            return text;
        }
    }

    public static String write(@Nullable Object value) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = generator(text)) {
            write(out, value);
        }
        return text.toString();
    }

    public static JsonGenerator generator(Writer target) {
        return FACTORY.createGenerator(ObjectWriteContext.empty(), target);
    }

    public static void write(JsonGenerator out, @Nullable Object value) {
        if (value == null) {
            out.writeNull();
        } else if (value instanceof String text) {
            out.writeString(text);
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (value instanceof Long || value instanceof Integer) {
            out.writeNumber(((Number) value).longValue());
        } else if (value instanceof BigDecimal || value instanceof BigInteger) {
            out.writeNumber(value.toString());
        } else if (value instanceof Double number) {
            out.writeNumber(number);
        } else if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            map.forEach((key, item) -> write(out.writeName(String.valueOf(key)), item));
            out.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            out.writeStartArray();
            items.forEach(item -> write(out, item));
            out.writeEndArray();
        } else {
            out.writeRawValue(Binding.MAPPER.writeValueAsString(value));
        }
    }

    /** A deep, unmodifiable copy as plain values. */
    public static @Nullable Object freeze(@Nullable Object value) {
        return freeze(value, 0);
    }

    public static Map<String, Object> freezeObject(Map<String, ?> value) {
        return asObject(freeze(value));
    }

    /** A modifiable object from keys and values in turn, in that order. Keys with a null value are left out. */
    public static Map<String, Object> object(@Nullable Object... pairs) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            Object value = pairs[i + 1];
            if (value != null) {
                object.put(String.valueOf(pairs[i]), value);
            }
        }
        return object;
    }

    /** The value as an object, or an empty one if it is something else. */
    @SuppressWarnings("unchecked")
    public static Map<String, Object> asObject(@Nullable Object value) {
        return value instanceof Map ? (Map<String, Object>) value : Map.of();
    }

    /** The value as a list, or an empty one if it is something else. */
    @SuppressWarnings("unchecked")
    public static List<Object> asList(@Nullable Object value) {
        return value instanceof List ? (List<Object>) value : List.of();
    }

    /** A string member, or an empty string if it is missing or something else. */
    public static String string(Map<String, ?> object, String key) {
        return object.get(key) instanceof String text ? text : "";
    }

    private static @Nullable Object freeze(@Nullable Object value, int depth) {
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("nested deeper than the limit of " + MAX_DEPTH + " levels");
        }
        if (value == null
                || value instanceof String
                || value instanceof Boolean
                || value instanceof Long
                || value instanceof BigDecimal) {
            return value;
        }
        if (value instanceof Integer number) {
            return number.longValue();
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, item) -> copy.put(String.valueOf(key), freeze(item, depth + 1)));
            return Collections.unmodifiableMap(copy);
        }
        if (value instanceof Collection<?> items) {
            List<@Nullable Object> copy = new ArrayList<>(items.size());
            items.forEach(item -> copy.add(freeze(item, depth + 1)));
            return Collections.unmodifiableList(copy);
        }
        return parse(write(value));
    }

    private static @Nullable Object readWhole(Supplier<JsonParser> source) {
        try (JsonParser in = source.get()) {
            Object value = read(in, in.nextToken());
            if (in.nextToken() != null) {
                throw new IllegalArgumentException("more text follows the JSON value");
            }
            return value;
        } catch (JacksonException e) {
            String message = e.getOriginalMessage()
                    .replaceAll(", from `[^`]*`| \\((?:start marker|for \\w+ starting) at .*", "");
            throw new IllegalArgumentException(message, e);
        }
    }

    private static @Nullable Object read(JsonParser in, @Nullable JsonToken token) {
        if (token == null) {
            throw new IllegalArgumentException("no JSON value");
        }
        return switch (token) {
            case START_OBJECT -> {
                Map<String, @Nullable Object> object = new LinkedHashMap<>();
                for (String key = in.nextName(); key != null; key = in.nextName()) {
                    object.put(key, read(in, in.nextToken()));
                }
                yield Collections.unmodifiableMap(object);
            }
            case START_ARRAY -> {
                List<@Nullable Object> items = new ArrayList<>();
                for (JsonToken next = in.nextToken(); next != JsonToken.END_ARRAY; next = in.nextToken()) {
                    items.add(read(in, next));
                }
                yield Collections.unmodifiableList(items);
            }
            case VALUE_STRING -> in.getString();
            case VALUE_NUMBER_INT ->
                in.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? in.getBigIntegerValue()
                        : Long.valueOf(in.getLongValue());
            case VALUE_NUMBER_FLOAT -> bounded(in.getDecimalValue());
            case VALUE_TRUE -> true;
            case VALUE_FALSE -> false;
            default -> null;
        };
    }

    private static BigDecimal bounded(BigDecimal number) {
        if (Math.abs((long) number.scale()) > MAX_EXPONENT) {
            throw new IllegalArgumentException("a number's exponent is beyond the limit of " + MAX_EXPONENT);
        }
        return number;
    }

    private static final class Binding {
        static final JsonMapper MAPPER = new JsonMapper();
    }
}
