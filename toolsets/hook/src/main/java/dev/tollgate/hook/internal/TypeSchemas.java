package dev.tollgate.hook.internal;

import static dev.tollgate.hook.internal.Reflected.NONE;
import static dev.tollgate.hook.internal.ServiceMapper.raw;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;

/**
 * Writes the schema of one parameter, with everything inlined. It reads the very deserializers that will bind the
 * value, so the two cannot disagree. Problems are {@link IllegalArgumentException}s.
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
            ServiceMapper.JACKSON_2 + "JavaType",
            ServiceMapper.JACKSON_3 + "JavaType");

    private final ServiceMapper mapper;
    private final Reflected context;
    private final Reflected config;
    private final Deque<String> open = new ArrayDeque<>();
    private final Set<String> seen = new HashSet<>();
    private int inlined;

    TypeSchemas(ServiceMapper mapper) {
        this.mapper = mapper;
        context = mapper.deserializers();
        config = context.call("getConfig");
    }

    static boolean isOptional(Class<?> type) {
        return type.getName().startsWith("java.util.Optional");
    }

    /** A modifiable schema. */
    Map<String, Object> of(JavaType type) {
        try {
            return of(mapper.theirs(type));
        } catch (IllegalArgumentException e) {
            throw e;
        } catch (StackOverflowError e) {
            throw new IllegalArgumentException("its types nest without end", e);
        } catch (RuntimeException e) {
            throw new IllegalArgumentException("Jackson cannot bind it: " + Mappers.reason(e), e);
        }
    }

    /** A type that came from a member carries what that member's annotations said of it. */
    private Map<String, Object> of(Reflected type) {
        refuseDangerous(raw(type));
        Reflected tags = type.call("getTypeHandler");
        if (!tags.isPresent()) {
            tags = (context.has("findTypeDeserializer") ? context : config).call("findTypeDeserializer", type);
        }
        return of(type, type.call("getValueHandler"), tags);
    }

    private Map<String, Object> of(Reflected type, Reflected deserializer, Reflected tags) {
        refuseDangerous(raw(type));
        if (!tags.isPresent()) {
            return untagged(type, deserializer);
        }
        TypeTags subtypes = new TypeTags(type, tags, config);
        return once(
                "any " + type.text(),
                type,
                () -> subtypes.schema(subtype -> {
                    refuseDangerous(raw(subtype));
                    return untagged(subtype, NONE);
                }));
    }

    private static void refuseDangerous(Class<?> raw) {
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
        TypeTags.refuseClassIds(raw.getAnnotation(JsonTypeInfo.class));
    }

    private Map<String, Object> untagged(Reflected type, Reflected given) {
        Class<?> raw = raw(type);
        Reflected deserializer =
                given.isPresent() ? given : context.call("findContextualValueDeserializer", type, null);
        Optional<Map<String, Object>> scalar = ScalarSchemas.of(raw, mapper);
        if (deserializer.field("_converter").isPresent()) {
            return of(deserializer.field("_delegateType"));
        }
        if (deserializer.is("UnsupportedTypeDeserializer")) {
            throw new IllegalArgumentException("the service's Jackson has no module for " + raw.getName()
                    + ". Add jackson-datatype-jsr310 or jackson-datatype-jdk8");
        }
        if (deserializer.is("BeanDeserializerBase") || deserializer.is("AbstractDeserializer")) {
            return scalar.orElseGet(() -> once(type.text(), type, () -> bean(type, deserializer)));
        }
        if (!deserializer.get().getClass().getName().matches("(com\\.fasterxml|tools)\\.jackson\\..*")) {
            return custom(raw, scalar);
        }
        if (scalar.isPresent()) {
            return scalar.get();
        }
        if (type.says("isReferenceType")) {
            return of(type.call("getContentType"));
        }
        if (type.says("isArrayType") || type.says("isCollectionLikeType") || raw == Iterable.class) {
            Reflected item =
                    raw == Iterable.class ? type.call("containedTypeOrUnknown", 0) : type.call("getContentType");
            return Json.object("type", "array", "items", of(item));
        }
        if (type.says("isMapLikeType")) {
            return map(type);
        }
        type.call("getBindings").call("getTypeParameters").items().forEach(this::of);
        return deserializer.is("FromStringDeserializer") ? Json.object("type", "string") : new LinkedHashMap<>();
    }

    /** Only its code knows what a custom deserializer takes. That of a plain value as a rule checks or tidies one. */
    private static Map<String, Object> custom(Class<?> raw, Optional<Map<String, Object>> scalar) {
        List<String> fields = Stream.of(raw.getDeclaredFields())
                .filter(field -> raw.getClassLoader() != null
                        && !Modifier.isStatic(field.getModifiers())
                        && !field.isAnnotationPresent(JsonIgnore.class))
                .map(Field::getName)
                .toList();
        return scalar.filter(schema -> !schema.containsKey("description"))
                .orElseGet(() -> Json.object(
                        "description",
                        "A " + raw.getSimpleName() + (fields.isEmpty() ? "" : " with " + fields)
                                + ", in the service's own form."));
    }

    private Map<String, Object> map(Reflected type) {
        Reflected keyType = type.call("getKeyType");
        refuseDangerous(raw(keyType));
        Map<String, Object> key = keyType.call("getValueHandler").isPresent()
                ? Map.of()
                : ScalarSchemas.of(raw(keyType), mapper).orElse(Map.of());
        Map<String, Object> names = "integer".equals(key.get("type"))
                ? Json.object("type", "string", "pattern", "^-?[0-9]+$")
                : "string".equals(key.get("type")) && key.size() > 1 ? key : null;
        Map<String, Object> values = of(type.call("getContentType"));
        return Json.object(
                "type",
                "object",
                "properties",
                Map.of(),
                "additionalProperties",
                values.isEmpty() ? true : values,
                "propertyNames",
                names);
    }

    private Map<String, Object> once(String key, Reflected type, Supplier<Map<String, Object>> schema) {
        if (open.contains(key) || (!seen.add(key) && inlined > MAX_INLINED)) {
            return anyObject("A " + raw(type).getSimpleName() + ", of the same form as elsewhere in this schema.");
        }
        if (open.size() >= MAX_DEPTH) {
            throw new IllegalArgumentException("its types nest deeper than " + MAX_DEPTH + " levels");
        }
        inlined++;
        open.push(key);
        try {
            return schema.get();
        } finally {
            open.pop();
        }
    }

    private Map<String, Object> bean(Reflected type, Reflected deserializer) {
        Class<?> raw = raw(type);
        if (deserializer.is("BeanDeserializerBase")) {
            Reflected maker = deserializer.call("getValueInstantiator");
            boolean oneValue = Stream.concat(
                            Stream.of(raw.getMethods()), Stream.<AnnotatedElement>of(raw.getDeclaredFields()))
                    .anyMatch(member -> member.isAnnotationPresent(JsonValue.class));
            boolean fromProperties = maker.says("canCreateFromObjectWith");
            if (!fromProperties && maker.says("canCreateUsingDelegate")) {
                return of(maker.call("getDelegateType", config));
            }
            if (!fromProperties && maker.says("canCreateUsingArrayDelegate")) {
                return of(maker.call("getArrayDelegateType", config));
            }
            Optional<Map<String, Object>> scalar = Stream.of(
                            String.class, Long.class, int.class, BigDecimal.class, Double.class, Boolean.class)
                    .filter(from -> maker.says("canCreateFrom" + (from == int.class ? "Int" : from.getSimpleName())))
                    .findFirst()
                    .flatMap(from -> ScalarSchemas.of(from, mapper));
            boolean object = fromProperties || maker.says("canCreateUsingDefault");
            if (scalar.isPresent() && (oneValue || !object)) {
                return scalar.get();
            }
            if (object) {
                return object(raw, deserializer);
            }
        }
        throw new IllegalArgumentException("a " + raw.getSimpleName()
                + " cannot be made from JSON: it is no record, and has no usable constructor or builder");
    }

    private Map<String, Object> object(Class<?> owner, Reflected deserializer) {
        Map<String, Object> properties = new LinkedHashMap<>();
        List<String> required = new ArrayList<>();
        addMembers(owner, deserializer, properties, required);
        if (deserializer.is("BeanAsArrayDeserializer") || deserializer.is("BeanAsArrayBuilderDeserializer")) {
            int size = properties.size();
            return Json.object(
                    "type",
                    "array",
                    "prefixItems",
                    List.copyOf(properties.values()),
                    "minItems",
                    size,
                    "maxItems",
                    size,
                    "description",
                    "In this order: " + String.join(", ", properties.keySet()) + ".");
        }
        Map<String, Object> schema = closedObject(properties, required);
        Reflected anySetter = deserializer.field("_anySetter");
        if (anySetter.isPresent()) {
            Map<String, Object> others = of(anySetter.call("getType"));
            schema.put("additionalProperties", others.isEmpty() ? true : others);
        }
        return schema;
    }

    private void addMembers(
            Class<?> owner, Reflected deserializer, Map<String, Object> properties, List<String> required) {
        for (BoundMember member : BoundMember.of(owner, deserializer, config)) {
            Reflected property = member.property();
            Reflected type = property.call("getType");
            Reflected tags = property.call("getValueTypeDeserializer");
            Reflected values = property.call("getValueDeserializer");
            if (member.unwrapped()) {
                refuseDangerous(raw(type));
                addMembers(raw(type), values, properties, required);
                continue;
            }
            boolean recursive = open.contains(type.text()) || open.contains("any " + type.text());
            Map<String, Object> schema = of(type, values, tags);
            properties.put(member.name(), described(member.formatted(schema), member.description()));
            boolean needed = member.isRequired(recursive);
            if (needed) {
                required.add(member.name());
            }
            if (TypeTags.inclusion(tags) == JsonTypeInfo.As.EXTERNAL_PROPERTY) {
                String tag = tags.call("getPropertyName").text();
                properties.put(tag, new TypeTags(type, tags, config).tagSchema());
                if (needed && !required.contains(tag)) {
                    required.add(tag);
                }
            }
        }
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

    static Map<String, Object> anyObject(String description) {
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
