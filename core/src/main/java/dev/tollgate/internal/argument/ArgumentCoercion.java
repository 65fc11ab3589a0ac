package dev.tollgate.internal.argument;

import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.internal.json.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Corrects what models often get wrong about types, so that rules and tools see one form of each value. */
public enum ArgumentCoercion {
    /** For a tool that reads its arguments itself. A null for an optional member means that it was left out. */
    COMPLETED(Nulls.DROPPED, true),
    /** For another system, to which a null, a default and a missing member may be three different requests. */
    AS_SENT(Nulls.KEPT, false),
    /** To validate what is passed on: whether an optional member may be null is for the other system to say. */
    WITHOUT_NULLS(Nulls.DROPPED, false),
    /** For rules on what is passed on. They see each null that is sent, unless that would hide a default. */
    FOR_RULES(Nulls.KEPT_UNLESS_DEFAULT, true);

    /** What becomes of a null for an optional member whose schema does not name null. */
    private enum Nulls {
        DROPPED,
        KEPT,
        KEPT_UNLESS_DEFAULT
    }

    /** An exponent is written out only so far, or a few bytes could stand for thousands of digits. */
    private static final int MAX_DIGITS = 40;

    private final Nulls nulls;
    private final boolean fillsDefaults;

    ArgumentCoercion(Nulls nulls, boolean fillsDefaults) {
        this.nulls = nulls;
        this.fillsDefaults = fillsDefaults;
    }

    /** The arguments that the tool gets, and that receipts and approvers are shown. */
    public static Map<String, Object> forTool(Tool tool, Map<String, Object> given) {
        if (tool.relayedDefinition().isPresent()) {
            return AS_SENT.of(tool, given);
        }
        Map<String, Object> arguments = COMPLETED.of(tool, given);
        for (String name : tool.argumentsAsSent()) {
            Object value = AS_SENT.apply(given.get(name), SchemaValidator.memberSchema(tool.inputSchema(), name));
            if (value != null) {
                arguments.put(name, value);
            }
        }
        return arguments;
    }

    /** A validated call as rules and costs see it, so that leaving an argument out gets round none of them. */
    public static ToolCall forRules(Tool tool, ToolCall call) {
        return passesOn(tool) ? call.withArguments(FOR_RULES.of(tool, call.arguments())) : call;
    }

    static boolean passesOn(Tool tool) {
        return tool.relayedDefinition().isPresent() || !tool.argumentsAsSent().isEmpty();
    }

    Map<String, Object> of(Tool tool, Map<String, Object> arguments) {
        return Json.asObject(apply(arguments, tool.inputSchema()));
    }

    private @Nullable Object apply(@Nullable Object value, Map<String, Object> schema) {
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
            List<@Nullable Object> typed = new ArrayList<>(items.size());
            items.forEach(item -> typed.add(apply(item, itemSchema)));
            return typed;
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

    private Map<String, @Nullable Object> members(Map<String, Object> object, Map<String, Object> schema) {
        Map<String, @Nullable Object> typed = new LinkedHashMap<>();
        object.forEach((name, member) -> {
            if (member != null || keepsNull(name, schema)) {
                typed.put(name, apply(member, SchemaValidator.memberSchema(schema, name)));
            }
        });
        if (fillsDefaults) {
            Json.asObject(schema.get("properties")).forEach((name, member) -> {
                Object fallback = Json.asObject(member).get("default");
                if (fallback != null && !typed.containsKey(name)) {
                    typed.put(name, fallback);
                }
            });
        }
        return typed;
    }

    private boolean keepsNull(String name, Map<String, Object> schema) {
        Map<String, Object> member = SchemaValidator.memberSchema(schema, name);
        boolean optional = Json.asObject(schema.get("properties")).containsKey(name)
                && !Json.asList(schema.get("required")).contains(name);
        if (!optional || namesNull(member)) {
            return true;
        }
        return nulls == Nulls.KEPT || (nulls == Nulls.KEPT_UNLESS_DEFAULT && member.get("default") == null);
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
