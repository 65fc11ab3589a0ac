package dev.tollgate.hook.internal;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the annotations that services already have. They go by simple name, as they come from other class loaders. */
final class Annotations {
    private static final Set<String> VALUE_DESCRIBES = Set.of("Description", "JsonPropertyDescription", "P");
    private static final Set<String> HAS_DESCRIPTION =
            Set.of("Tool", "ToolParam", "McpTool", "McpToolParam", "Operation", "Parameter", "Schema");
    private static final Set<String> VALUE_NAMES =
            Set.of("JsonProperty", "Named", "Param", "RequestParam", "PathVariable", "QueryParam", "PathParam");
    private static final Set<String> NULLABLE = Set.of("Nullable", "CheckForNull");

    private final List<Annotation> all;

    Annotations(Stream<? extends AnnotatedElement> elements) {
        all = elements.flatMap(element -> Stream.of(element.getAnnotations())).toList();
    }

    Optional<String> description() {
        return attribute(VALUE_DESCRIBES, "value")
                .or(() -> attribute(HAS_DESCRIPTION, "description"))
                .or(() -> attribute(HAS_DESCRIPTION, "summary"));
    }

    Optional<String> name() {
        return attribute(VALUE_NAMES, "value");
    }

    boolean isNullable() {
        return all.stream()
                .anyMatch(annotation ->
                        NULLABLE.contains(annotation.annotationType().getSimpleName()));
    }

    private Optional<String> attribute(Set<String> types, String name) {
        return all.stream()
                .filter(annotation -> types.contains(annotation.annotationType().getSimpleName()))
                .map(annotation -> read(annotation, name))
                .filter(text -> !text.isBlank())
                .findFirst();
    }

    private static String read(Annotation annotation, String name) {
        try {
            Method attribute = annotation.annotationType().getMethod(name);
            return attribute.trySetAccessible() && attribute.invoke(annotation) instanceof String text ? text : "";
        } catch (ReflectiveOperationException lacksIt) {
            return "";
        }
    }
}
