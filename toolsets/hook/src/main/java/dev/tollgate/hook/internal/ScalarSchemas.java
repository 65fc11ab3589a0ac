package dev.tollgate.hook.internal;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The schemas of the types that are one JSON value. */
final class ScalarSchemas {
    private static final Map<String, Object> BY_NAME =
            Json.parseObject(Resources.text(ScalarSchemas.class, "scalars.json"));

    private ScalarSchemas() {}

    /** A modifiable schema. The table's keys list the types, by their Java names, that share one. */
    static Optional<Map<String, Object>> of(Class<?> type, ServiceMapper mapper) {
        if (type.isEnum()) {
            List<Object> values = Json.asList(mapper.plain(type.getEnumConstants(), Mappers.type(Object.class)));
            if (!values.stream().allMatch(value -> value instanceof String || value instanceof Long)) {
                // An enum that is written as an object is still read by its name.
                values = Stream.of(type.getEnumConstants())
                        .<Object>map(constant -> ((Enum<?>) constant).name())
                        .toList();
            }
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
