package dev.tollgate.internal.argument;

import dev.tollgate.internal.json.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Mends what models often get wrong about types, so that rules and tools see one form of each value. */
final class ArgumentCoercion {
    /** An exponent is written out only so far, or a few bytes could stand for thousands of digits. */
    private static final int MAX_DIGITS = 40;

    private ArgumentCoercion() {}

    static @Nullable Object apply(@Nullable Object value, Map<String, Object> schema) {
        String type = Json.string(schema, "type");
        Object decoded =
                value instanceof String text && !type.isEmpty() && !type.equals("string") ? decode(text) : value;
        if (decoded instanceof BigDecimal number
                && type.equals("integer")
                && number.precision() - number.scale() <= MAX_DIGITS
                && number.stripTrailingZeros().scale() <= 0) {
            return Json.parse(number.toBigInteger().toString());
        }
        if (decoded instanceof Map<?, ?>) {
            return members(Json.asObject(decoded), alternative(Json.asObject(decoded), schema));
        }
        if (decoded instanceof List<?> items) {
            Map<String, Object> itemSchema = Json.asObject(schema.get("items"));
            List<@Nullable Object> mended = new ArrayList<>(items.size());
            items.forEach(item -> mended.add(apply(item, itemSchema)));
            return mended;
        }
        return decoded;
    }

    /** The one of a schema's alternatives whose type tag the object has, or else the schema itself. */
    private static Map<String, Object> alternative(Map<String, Object> object, Map<String, Object> schema) {
        List<Map<String, Object>> tagged = Json.asList(schema.get("anyOf")).stream()
                .map(Json::asObject)
                .filter(form -> object.entrySet().stream()
                        .anyMatch(member -> member.getValue() != null
                                && List.of(member.getValue())
                                        .equals(SchemaValidator.memberSchema(form, member.getKey())
                                                .get("enum"))))
                .toList();
        return tagged.size() == 1 ? tagged.get(0) : schema;
    }

    /** A null for an optional member means that it was left out, unless its schema names null.
     * Defaults are filled in, for rules to see too. */
    private static Map<String, @Nullable Object> members(Map<String, Object> object, Map<String, Object> schema) {
        Map<String, @Nullable Object> mended = new LinkedHashMap<>();
        object.forEach((name, member) -> {
            boolean optional = Json.asObject(schema.get("properties")).containsKey(name)
                    && !Json.asList(schema.get("required")).contains(name);
            if (member != null || !optional || namesNull(SchemaValidator.memberSchema(schema, name))) {
                mended.put(name, apply(member, SchemaValidator.memberSchema(schema, name)));
            }
        });
        Json.asObject(schema.get("properties")).forEach((name, member) -> {
            Object fallback = Json.asObject(member).get("default");
            if (fallback != null && !mended.containsKey(name)) {
                mended.put(name, fallback);
            }
        });
        return mended;
    }

    private static boolean namesNull(Map<String, Object> schema) {
        return "null".equals(schema.get("type"))
                || Json.asList(schema.get("type")).contains("null")
                || Stream.of("anyOf", "oneOf")
                        .flatMap(key -> Json.asList(schema.get(key)).stream())
                        .anyMatch(form -> namesNull(Json.asObject(form)));
    }

    private static Object decode(String text) {
        Object decoded = Json.parseOrText(text);
        return decoded instanceof String ? text : decoded;
    }
}
