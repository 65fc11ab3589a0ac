package dev.tollgate.hook.internal;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.type.TypeFactory;

/** The type to write a value as. Jackson takes the type tags of a container's items from it. */
final class ValueTypes {
    private static final TypeFactory TYPES = Mappers.STRICT.getTypeFactory();
    private static final int MAX_DEPTH = 8;

    private ValueTypes() {}

    /** The value's own class, with the type arguments that were declared. */
    static JavaType actual(@Nullable Object value, JavaType declared) {
        if (value == null) {
            return Mappers.type(Object.class);
        }
        try {
            return declared.hasGenericTypes()
                    ? TYPES.constructSpecializedType(declared, value.getClass(), true)
                    : Mappers.type(value.getClass());
        } catch (IllegalArgumentException notAsDeclared) {
            return Mappers.type(value.getClass());
        }
    }

    /** For what a lambda gave, whose declaration is lost: the tagged type that all of the values have, at any depth. */
    static JavaType inferred(@Nullable Object value) {
        return common(Stream.ofNullable(value), 0);
    }

    private static JavaType common(Stream<?> all, int depth) {
        List<?> values = all.filter(Objects::nonNull).limit(10_000).toList();
        if (values.isEmpty() || depth > MAX_DEPTH) {
            return Mappers.type(Object.class);
        }
        if (values.stream().allMatch(Collection.class::isInstance)) {
            return TYPES.constructCollectionType(
                    Collection.class,
                    common(values.stream().flatMap(items -> ((Collection<?>) items).stream()), depth + 1));
        }
        if (values.stream().allMatch(Map.class::isInstance)) {
            return TYPES.constructMapType(
                    Map.class,
                    Mappers.type(Object.class),
                    common(values.stream().flatMap(map -> ((Map<?, ?>) map).values().stream()), depth + 1));
        }
        if (values.stream().allMatch(Optional.class::isInstance)) {
            return TYPES.constructParametricType(
                    Optional.class,
                    common(values.stream().flatMap(optional -> ((Optional<?>) optional).stream()), depth + 1));
        }
        return Mappers.type(Reflected.supertypes(values.get(0).getClass()).values().stream()
                .filter(type -> type.isAnnotationPresent(JsonTypeInfo.class)
                        && values.stream().allMatch(type::isInstance))
                .findFirst()
                .orElse(Object.class));
    }
}
