package dev.tollgate.hook.internal;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.RecordComponent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.jsontype.NamedType;

/**
 * Writes the schema of one parameter, with everything inlined. It asks Jackson which members a type has, so the schema
 * and the binding cannot disagree. Problems are {@link IllegalArgumentException}s.
 */
final class TypeSchemas {
    /** Past this many objects, those that were described once are not spelt out again. */
    private static final int MAX_INLINED = 200;

    private static final int MAX_DEPTH = 30;
    private static final List<String> LOADS_CODE = List.of(
            "java.lang.reflect.",
            "java.lang.invoke.",
            "javax.naming.",
            "javax.script.",
            "tools.jackson.databind.JavaType");

    private final DeserializationConfig config = Mappers.STRICT.deserializationConfig();
    private final ClassIntrospector introspector = config.classIntrospectorInstance();
    private final Deque<JavaType> open = new ArrayDeque<>();
    private final Set<JavaType> seen = new HashSet<>();
    private int inlined;

    static boolean isOptional(JavaType type) {
        return type.getRawClass().getName().startsWith("java.util.Optional");
    }

    /** A modifiable schema. */
    Map<String, Object> of(JavaType type) {
        Class<?> raw = type.getRawClass();
        if (raw == Class.class
                || raw == Module.class
                || ClassLoader.class.isAssignableFrom(raw)
                || LOADS_CODE.stream().anyMatch(raw.getName()::startsWith)) {
            throw new IllegalArgumentException("a " + raw.getSimpleName() + " would let a caller pick a class to load");
        }
        if (AutoCloseable.class.isAssignableFrom(raw)) {
            throw new IllegalArgumentException(
                    "making a " + raw.getSimpleName() + " could open a file or connection that a caller names");
        }
        Optional<Map<String, Object>> scalar = ScalarSchemas.of(raw);
        if (scalar.isPresent()) {
            return scalar.get();
        }
        if (type.isReferenceType() || raw == Optional.class) {
            return of(type.containedTypeOrUnknown(0));
        }
        if (type.isArrayType() || type.isCollectionLikeType() || raw == Iterable.class) {
            return Json.object(
                    "type",
                    "array",
                    "items",
                    of(raw == Iterable.class ? type.containedTypeOrUnknown(0) : type.getContentType()));
        }
        if (type.isMapLikeType()) {
            of(type.getKeyType());
            Map<String, Object> values = of(type.getContentType());
            return Json.object(
                    "type", "object", "properties", Map.of(), "additionalProperties", values.isEmpty() ? true : values);
        }
        if (open.contains(type) || (!seen.add(type) && inlined > MAX_INLINED)) {
            return anyObject("A " + raw.getSimpleName() + ", of the same form as elsewhere in this schema.");
        }
        if (open.size() >= MAX_DEPTH) {
            throw new IllegalArgumentException("its types nest deeper than " + MAX_DEPTH + " levels");
        }
        inlined++;
        open.push(type);
        try {
            return object(type);
        } finally {
            open.pop();
        }
    }

    private Map<String, Object> object(JavaType type) {
        AnnotatedClass annotated = introspector.introspectClassAnnotations(type);
        JsonTypeInfo typeInfo = annotated.getAnnotation(JsonTypeInfo.class);
        refuseClassIds(typeInfo);
        List<NamedType> subtypes = requireNonNullElse(
                config.getAnnotationIntrospector().findSubtypes(config, annotated), List.<NamedType>of());
        if (typeInfo != null
                && subtypes.stream()
                        .anyMatch(subtype -> subtype.getType() != type.getRawClass()
                                && type.isTypeOrSuperTypeOf(subtype.getType()))) {
            String key = typeInfo.property().isEmpty() ? "@type" : typeInfo.property();
            return anyObject(subtypes.stream()
                    .map(subtype -> "\"" + key + "\": \""
                            + (subtype.hasName()
                                    ? subtype.getName()
                                    : subtype.getType().getSimpleName()) + "\" with "
                            + Json.asObject(of(Mappers.type(subtype.getType())).get("properties"))
                                    .keySet())
                    .collect(Collectors.joining("; or ", "One of: ", ".")));
        }
        BeanDescription bean = introspector.introspectForDeserialization(type, annotated);
        AnnotatedMember value = bean.findJsonValueAccessor();
        if (value != null) {
            return of(value.getType());
        }
        List<BeanPropertyDefinition> members = bean.findProperties().stream()
                .filter(member -> member.couldDeserialize()
                        && !bean.getIgnoredPropertyNames().contains(member.getName()))
                .toList();
        boolean constructible = type.isRecordType()
                || bean.findDefaultConstructor() != null
                || members.stream().anyMatch(BeanPropertyDefinition::hasConstructorParameter);
        if (!constructible
                || (type.isAbstract() && members.stream().noneMatch(BeanPropertyDefinition::hasConstructorParameter))) {
            return fromText(type, bean);
        }
        Map<String, Object> properties = new LinkedHashMap<>();
        List<String> required = new ArrayList<>();
        for (BeanPropertyDefinition member : members) {
            refuseClassIds(member.getPrimaryMember().getAnnotation(JsonTypeInfo.class));
            Annotations annotations = new Annotations(elements(type, member));
            properties.put(
                    member.getName(),
                    described(
                            of(member.getPrimaryType()),
                            annotations.description().orElse("")));
            boolean optional = annotations.isNullable()
                    || isOptional(member.getPrimaryType())
                    || open.contains(member.getPrimaryType());
            if (member.isRequired() || (member.hasConstructorParameter() && !optional)) {
                required.add(member.getName());
            }
        }
        return closedObject(properties, required);
    }

    static Map<String, Object> closedObject(Map<String, Object> properties, List<String> required) {
        return Json.object(
                "type",
                "object",
                "properties",
                properties,
                "required",
                required.isEmpty() ? null : required,
                "additionalProperties",
                false);
    }

    /** A value class, such as an id, which Jackson makes from its one string. */
    private static Map<String, Object> fromText(JavaType type, BeanDescription bean) {
        boolean takesText = Stream.concat(bean.getConstructors().stream(), bean.getFactoryMethods().stream())
                .anyMatch(maker -> maker.getParameterCount() == 1 && maker.getRawParameterType(0) == String.class);
        if (!takesText) {
            throw new IllegalArgumentException("a " + type.getRawClass().getSimpleName()
                    + " cannot be made from JSON: it is no record, and has no usable constructor");
        }
        return Json.object("type", "string");
    }

    private static Stream<AnnotatedElement> elements(JavaType owner, BeanPropertyDefinition member) {
        Stream<AnnotatedElement> components = Stream.of(
                        requireNonNullElse(owner.getRawClass().getRecordComponents(), new RecordComponent[0]))
                .filter(component -> component.getName().equals(member.getInternalName()))
                .flatMap(component -> Stream.of(component, component.getAnnotatedType(), component.getAccessor()));
        return Stream.concat(
                components,
                Stream.of(member.getField(), member.getGetter(), member.getSetter())
                        .filter(Objects::nonNull)
                        .map(AnnotatedMember::getAnnotated));
    }

    private static void refuseClassIds(@Nullable JsonTypeInfo typeInfo) {
        if (typeInfo != null
                && (typeInfo.use() == JsonTypeInfo.Id.CLASS || typeInfo.use() == JsonTypeInfo.Id.MINIMAL_CLASS)) {
            throw new IllegalArgumentException("its @JsonTypeInfo would let a caller pick a class to load");
        }
    }

    private static Map<String, Object> anyObject(String description) {
        return Json.object(
                "type", "object", "properties", Map.of(), "additionalProperties", true, "description", description);
    }

    /** Puts a description before what the type says of its own form. */
    static Map<String, Object> described(Map<String, Object> schema, String description) {
        if (!description.isBlank()) {
            schema.merge("description", description, (form, text) -> Texts.sentence(description) + " " + form);
        }
        return schema;
    }
}
