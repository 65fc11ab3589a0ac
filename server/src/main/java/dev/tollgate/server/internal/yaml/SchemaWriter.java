package dev.tollgate.server.internal.yaml;

import dev.tollgate.ByteSize;
import dev.tollgate.Description;
import dev.tollgate.internal.json.Json;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Describes config records as JSON Schema, by the same rules that {@link ConfigBinder} reads them with. */
public final class SchemaWriter {
    private static final Map<String, Object> VARIABLE = Json.object("type", "string", "pattern", "\\$\\{");

    private SchemaWriter() {}

    /** A modifiable schema. */
    public static Map<String, Object> of(Type type) {
        return of(type, Set.of());
    }

    private static Map<String, Object> of(Type type, Set<Type> within) {
        if (type instanceof ParameterizedType generic) {
            Type[] parts = generic.getActualTypeArguments();
            Map<String, Object> inner = of(parts[parts.length - 1], within);
            if (generic.getRawType() == Map.class) {
                return Json.object("type", "object", "additionalProperties", inner);
            }
            Map<String, Object> list = Json.object("type", "array", "items", inner);
            return parts[0] == String.class || parts[0] == Path.class ? either(list, inner) : list;
        }
        Class<?> plain = (Class<?>) type;
        if (plain == String.class || plain == Path.class || plain == Duration.class) {
            return Json.object("type", "string");
        } else if (plain == ByteSize.class) {
            return Json.object("type", List.of("string", "integer"));
        } else if (plain == Boolean.class || plain == boolean.class) {
            return either(Json.object("type", "boolean"), VARIABLE);
        } else if (plain.isPrimitive() || Number.class.isAssignableFrom(plain)) {
            return either(
                    Json.object(
                            "type",
                            plain == Double.class || plain == double.class || plain == BigDecimal.class
                                    ? "number"
                                    : "integer"),
                    VARIABLE);
        } else if (plain.isEnum()) {
            return either(
                    Json.object(
                            "enum",
                            RecordKeys.choices(plain).stream()
                                    .map(ConfigScalars::guess)
                                    .toList()),
                    VARIABLE);
        }
        return plain.isRecord() && !within.contains(plain) ? record(plain, within) : Json.object();
    }

    private static Map<String, Object> record(Class<?> type, Set<Type> outer) {
        Set<Type> within = new HashSet<>(outer);
        within.add(type);
        Map<String, Object> properties = new LinkedHashMap<>();
        List<String> required = new ArrayList<>();
        RecordKeys.of(type).forEach((key, component) -> {
            Map<String, Object> schema = of(component.getGenericType(), within);
            Optional.ofNullable(component.getAnnotation(Description.class))
                    .ifPresent(text -> schema.put("description", text.value()));
            properties.put(key, schema);
            if (RecordKeys.isRequired(component)) {
                required.add(key);
            }
        });
        Map<String, Object> full = Json.object(
                "type", "object", "properties", properties, "required", required, "additionalProperties", false);
        return RecordKeys.shorthand(type)
                .map(key -> either(full, Json.asObject(properties.get(key))))
                .orElse(full);
    }

    private static Map<String, Object> either(Map<String, Object> one, Map<String, Object> other) {
        return Json.object("anyOf", List.of(one, other));
    }
}
