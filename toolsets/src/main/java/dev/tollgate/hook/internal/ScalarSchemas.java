package dev.tollgate.hook.internal;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The schemas of the types that are one JSON value. */
final class ScalarSchemas {
    private static final Map<String, Object> BY_NAME =
            Json.parseObject(Resources.text(ScalarSchemas.class, "scalars.json"));

    private ScalarSchemas() {}

    /** A modifiable schema. The table's keys list the types, by their Java names, that share one. */
    static Optional<Map<String, Object>> of(Class<?> type) {
        if (type.isEnum()) {
            List<Object> values = Json.asList(Json.parse(Mappers.STRICT.writeValueAsString(type.getEnumConstants())));
            return Optional.of(Json.object(
                    "type", values.stream().allMatch(Long.class::isInstance) ? "integer" : "string", "enum", values));
        }
        String name = " " + type.getTypeName() + " ";
        return BY_NAME.entrySet().stream()
                .filter(entry -> (" " + entry.getKey() + " ").contains(name))
                .findFirst()
                .map(entry -> new LinkedHashMap<>(Json.asObject(entry.getValue())));
    }
}
