package dev.tollgate.server.internal.mcp;

import dev.tollgate.internal.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fills in an input schema, as some clients reject one that lacks {@code type}, {@code properties} or {@code items} anywhere. */
final class PortableSchema {
    private PortableSchema() {}

    static Map<String, Object> of(Map<String, Object> schema) {
        Map<String, Object> full = new LinkedHashMap<>(schema);
        if (saysNothing(schema)) {
            full.put("type", "string");
            full.put("description", (Json.string(schema, "description") + " Text, or any other JSON value.").strip());
            return full;
        }
        if (allows(schema, "array") && !schema.containsKey("prefixItems")) {
            full.putIfAbsent("items", Map.of());
            full.computeIfPresent("items", (key, items) -> within(items));
        }
        full.computeIfPresent("prefixItems", (key, items) -> within(items));
        if (allows(schema, "object")) {
            full.put("properties", members(schema.get("properties")));
        }
        if (!saysNothing(Json.asObject(schema.get("additionalProperties")))) {
            full.computeIfPresent("additionalProperties", (key, values) -> within(values));
        }
        for (String keyword : List.of("$defs", "definitions")) {
            full.computeIfPresent(keyword, (key, definitions) -> members(definitions));
        }
        // Beside a shape of its own, a branch only adds to it, and a type that we made up could contradict that.
        if (Stream.of("properties", "items", "$ref").noneMatch(schema::containsKey)) {
            for (String keyword : List.of("anyOf", "oneOf")) {
                full.computeIfPresent(
                        keyword,
                        (key, branches) -> Json.asList(branches).stream()
                                .map(branch -> schema.containsKey("type") && saysNothing(Json.asObject(branch))
                                        ? branch
                                        : within(branch))
                                .toList());
            }
        }
        return full;
    }

    private static boolean saysNothing(Map<String, Object> schema) {
        return Set.of("description", "default").containsAll(schema.keySet());
    }

    private static boolean allows(Map<String, Object> schema, String type) {
        return type.equals(schema.get("type"))
                || Json.asList(schema.get("type")).contains(type);
    }

    private static Map<String, Object> members(@Nullable Object schemas) {
        Map<String, Object> members = new LinkedHashMap<>(Json.asObject(schemas));
        members.replaceAll((name, member) -> within(member));
        return members;
    }

    private static Object within(Object part) {
        if (part instanceof List) {
            return Json.asList(part).stream().map(PortableSchema::within).toList();
        }
        return part instanceof Map ? of(Json.asObject(part)) : part;
    }
}
