package dev.tollgate.server.internal.yaml;

import dev.tollgate.ConfigKeys;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The config keys of a record. */
final class RecordKeys {
    private RecordKeys() {}

    /** By key, in order, with those of {@link ConfigKeys} components in their place. */
    static Map<String, RecordComponent> of(Class<?> record) {
        Map<String, RecordComponent> keys = new LinkedHashMap<>();
        for (RecordComponent component : record.getRecordComponents()) {
            keys.putAll(
                    component.isAnnotationPresent(ConfigKeys.class)
                            ? of(component.getType())
                            : Map.of(name(component), component));
        }
        return keys;
    }

    static String name(RecordComponent component) {
        StringBuilder key = new StringBuilder();
        component
                .getName()
                .chars()
                .forEach(letter -> key.append(Character.isUpperCase(letter) ? "_" : "")
                        .append((char) Character.toLowerCase(letter)));
        return key.charAt(key.length() - 1) == '_' ? key.substring(0, key.length() - 1) : key.toString();
    }

    static boolean isRequired(RecordComponent component) {
        return !component.getAnnotatedType().isAnnotationPresent(Nullable.class)
                && Stream.of(component.getAccessor().getAnnotations())
                        .noneMatch(mark -> mark.annotationType().getSimpleName().equals("Nullable"));
    }

    static Optional<String> shorthand(Class<?> record) {
        return Stream.of(record.getRecordComponents())
                .filter(component -> component.isAnnotationPresent(Shorthand.class))
                .map(RecordKeys::name)
                .findFirst();
    }

    static List<String> choices(Class<?> enumeration) {
        return Stream.of(enumeration.getEnumConstants())
                .map(constant -> ((Enum<?>) constant).name().toLowerCase(Locale.ROOT))
                .toList();
    }
}
