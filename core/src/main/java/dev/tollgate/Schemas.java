package dev.tollgate;

import dev.tollgate.internal.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds the flat input schemas that most tools have. */
final class Schemas {
    static final Map<String, Object> NO_ARGUMENTS =
            Json.parseObject("{\"type\":\"object\",\"properties\":{},\"additionalProperties\":false}");

    private Schemas() {}

    static Map<String, Object> withProperty(
            Map<String, Object> schema, String name, String type, String description, boolean required) {
        Map<String, Object> property = Json.object("type", type, "description", description);
        switch (type) {
            case "object" -> property.putAll(Json.object("properties", Map.of(), "additionalProperties", true));
            case "array" -> property.put("items", Map.of("type", "string"));
            case "string", "integer", "number", "boolean" -> {}
            default ->
                throw new IllegalArgumentException("\"" + type
                        + "\" is not a JSON type. Use string, integer, number, boolean, object or array (of strings).");
        }
        Map<String, Object> properties = new LinkedHashMap<>(Json.asObject(schema.get("properties")));
        properties.put(name, property);
        Map<String, Object> larger = new LinkedHashMap<>(schema);
        larger.put("properties", properties);
        if (required) {
            List<Object> names = new ArrayList<>(Json.asList(schema.get("required")));
            names.add(name);
            larger.put("required", names);
        }
        return Json.freezeObject(larger);
    }
}
