package dev.tollgate.hook.internal;

import static dev.tollgate.hook.internal.ServiceMapper.raw;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.tollgate.internal.json.Json;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The subtypes of a type with {@code @JsonTypeInfo}, by the tags that its deserializer really knows. */
final class TypeTags {
    private final Reflected tags;
    private final boolean deduced;
    private final Map<String, Reflected> subtypes = new TreeMap<>();

    /** @param tags Jackson's {@code TypeDeserializer} */
    TypeTags(Reflected type, Reflected tags, Reflected config) {
        this.tags = tags;
        deduced = tags.is("AsDeductionTypeDeserializer");
        Reflected resolver = tags.call("getTypeIdResolver");
        Map<String, Class<?>> classes = new HashMap<>();
        if (deduced) {
            config
                    .call("getSubtypeResolver")
                    .call("collectAndResolveSubtypesByTypeId", config, null, type)
                    .items()
                    .stream()
                    .map(named -> (Class<?>) named.call("getType").get())
                    .forEach(subtype -> classes.put(subtype.getName(), subtype));
        } else if (resolver.call("getMechanism").value() instanceof JsonTypeInfo.Id id && namesClasses(id)) {
            throw pickedClass();
        } else if (resolver.field("_idToType").value() instanceof Map<?, ?> known) {
            known.forEach((tag, subtype) -> classes.put(tag.toString(), raw(new Reflected(subtype))));
        } else {
            return;
        }
        classes.forEach((tag, subtype) -> {
            boolean built = !Modifier.isAbstract(subtype.getModifiers())
                    || Stream.of(subtype.getDeclaredAnnotations())
                            .anyMatch(mark ->
                                    mark.annotationType().getSimpleName().equals("JsonDeserialize"));
            if (raw(type).isAssignableFrom(subtype) && built) {
                subtypes.put(tag, config.call("getTypeFactory").call("constructSpecializedType", type, subtype));
            }
        });
        if (subtypes.isEmpty()) {
            throw new IllegalArgumentException(
                    "Jackson knows no subtype of " + raw(type).getSimpleName() + ". List them in @JsonSubTypes");
        }
    }

    static void refuseClassIds(@Nullable JsonTypeInfo typeInfo) {
        if (typeInfo != null && namesClasses(typeInfo.use())) {
            throw pickedClass();
        }
    }

    private static boolean namesClasses(JsonTypeInfo.Id id) {
        return id == JsonTypeInfo.Id.CLASS || id == JsonTypeInfo.Id.MINIMAL_CLASS;
    }

    private static IllegalArgumentException pickedClass() {
        return new IllegalArgumentException(
                "its @JsonTypeInfo, or default typing, would let a caller pick a class to load");
    }

    static JsonTypeInfo.@Nullable As inclusion(Reflected tags) {
        return tags.isPresent()
                ? (JsonTypeInfo.As) tags.call("getTypeInclusion").value()
                : null;
    }

    Map<String, Object> tagSchema() {
        return subtypes.isEmpty() ? Json.object("type", "string") : oneOf(List.copyOf(subtypes.keySet()));
    }

    /** @param untagged gives the schema of one subtype's own members */
    Map<String, Object> schema(Function<Reflected, Map<String, Object>> untagged) {
        JsonTypeInfo.As inclusion = inclusion(tags);
        String key = tags.call("getPropertyName").text();
        boolean inside =
                !deduced && (inclusion == JsonTypeInfo.As.PROPERTY || inclusion == JsonTypeInfo.As.EXISTING_PROPERTY);
        if (subtypes.isEmpty()) {
            // Only its code knows the tags of a custom resolver.
            return inside ? TypeSchemas.anyObject("Its type is named by \"" + key + "\".") : new LinkedHashMap<>();
        }
        List<Map<String, Object>> forms = new ArrayList<>();
        List<String> summaries = new ArrayList<>();
        subtypes.forEach((tag, subtype) -> {
            Map<String, Object> own = untagged.apply(subtype);
            summaries.add((deduced ? "" : (inside ? "\"" + key + "\": " : "") + "\"" + tag + "\" with ")
                    + Json.asObject(own.get("properties")).keySet());
            if (inside) {
                forms.add(withTag(
                        own,
                        key,
                        tag,
                        raw(subtype).equals(tags.call("getDefaultImpl").value())));
            } else if (inclusion == JsonTypeInfo.As.WRAPPER_OBJECT) {
                forms.add(TypeSchemas.closedObject(Map.of(tag, own), List.of(tag)));
            } else {
                forms.add(inclusion == JsonTypeInfo.As.WRAPPER_ARRAY ? pair(tag, own) : own);
            }
        });
        Set<String> types =
                forms.stream().map(form -> Json.string(form, "type")).collect(Collectors.toSet());
        String summary = "One of: " + String.join("; or ", summaries) + ".";
        Map<String, Object> schema = types.equals(Set.of("object"))
                ? TypeSchemas.anyObject(summary)
                : Json.object("type", types.equals(Set.of("array")) ? "array" : null, "description", summary);
        schema.put("anyOf", forms);
        return schema;
    }

    private static Map<String, Object> withTag(Map<String, Object> own, String key, String tag, boolean isDefault) {
        if (!own.containsKey("type")) {
            return withTag(TypeSchemas.anyObject("Its other members are its own."), key, tag, isDefault);
        }
        if (!"object".equals(own.get("type"))) {
            // Jackson wraps a value that has no room for a tag.
            return pair(tag, own);
        }
        Map<String, Object> properties = Json.object(key, oneOf(List.of(tag)));
        Json.asObject(own.get("properties")).forEach(properties::putIfAbsent);
        Set<Object> required = new LinkedHashSet<>(isDefault ? List.of() : List.of(key));
        required.addAll(Json.asList(own.get("required")));
        Map<String, Object> tagged = new LinkedHashMap<>(own);
        tagged.put("properties", properties);
        tagged.put("required", List.copyOf(required));
        return tagged;
    }

    private static Map<String, Object> pair(String tag, Map<String, Object> own) {
        return Json.object(
                "type", "array", "prefixItems", List.of(oneOf(List.of(tag)), own), "minItems", 2, "maxItems", 2);
    }

    private static Map<String, Object> oneOf(List<String> tags) {
        return Json.object("type", "string", "enum", tags);
    }
}
