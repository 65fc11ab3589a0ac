package dev.tollgate.http.internal;

import static java.util.Objects.requireNonNull;

import dev.tollgate.http.internal.OpenApiFiles.Part;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the schemas of one operation into JSON Schema 2020-12 that stands alone, and describes a request. */
final class OpenApiSchemas {
    /** Beyond this many schemas or levels, references go to $defs, as writing each out can grow without bound. */
    private static final int MAX_INLINED = 500;

    private static final int MAX_INLINED_DEPTH = 12;
    private static final int MAX_SCHEMAS = 100_000;

    private static final List<String> TYPES =
            List.of("string", "number", "boolean", "object", "array", "null", "integer");
    private static final Set<String> NUMBERS = Set.of(
            "minimum",
            "maximum",
            "exclusiveMinimum",
            "exclusiveMaximum",
            "multipleOf",
            "minLength",
            "maxLength",
            "minItems",
            "maxItems",
            "minProperties",
            "maxProperties",
            "minContains",
            "maxContains");
    private static final Set<String> TEXTS =
            Set.of("title", "description", "format", "contentEncoding", "contentMediaType");
    private static final Set<String> COPIED = Set.of("const", "uniqueItems", "deprecated", "dependentRequired");
    private static final Set<String> SINGLE = Set.of(
            "items",
            "additionalProperties",
            "not",
            "if",
            "then",
            "else",
            "contains",
            "propertyNames",
            "unevaluatedProperties",
            "unevaluatedItems");
    private static final Set<String> LISTS = Set.of("allOf", "anyOf", "oneOf", "prefixItems");
    private static final Set<String> MAPS = Set.of("properties", "patternProperties", "dependentSchemas");
    private static final Set<String> ANNOTATIONS = Set.of("title", "description", "deprecated");

    private final OpenApiFiles files;
    private final boolean legacy;
    private final Map<String, Object> definitions = new LinkedHashMap<>();
    private final IdentityHashMap<Object, String> names = new IdentityHashMap<>();
    private final List<Part> pending = new ArrayList<>();
    private final Set<Object> open = Collections.newSetFromMap(new IdentityHashMap<>());
    private String mediaType = "";
    private int count;

    /** @param legacy whether the document is of 3.0, where only annotations count beside a reference */
    OpenApiSchemas(OpenApiFiles files, boolean legacy) {
        this.files = files;
        this.legacy = legacy;
    }

    /** @param bodyType the media type that the value is sent as, or an empty string for a parameter */
    Map<String, Object> convert(Part schema, String bodyType) {
        mediaType = bodyType;
        Map<String, Object> converted = schema(schema, Set.of(), 0);
        while (!pending.isEmpty()) {
            Part next = pending.remove(0);
            open.add(next.value());
            definitions.put(requireNonNull(names.get(next.value())), schema(next, Set.of(), 0));
            open.clear();
        }
        return converted;
    }

    Map<String, Object> definitions() {
        return definitions;
    }

    static void describe(Map<String, Object> schema, String more) {
        if (!more.isBlank()) {
            schema.put("description", (Json.string(schema, "description").strip() + " " + more).strip());
        }
    }

    private Map<String, Object> schema(Part part, Set<String> inherited, int depth) {
        if (++count > MAX_SCHEMAS || depth > 80) {
            throw new IllegalArgumentException(
                    "its schemas are over the limit of " + MAX_SCHEMAS + " parts or 80 levels");
        }
        Map<String, Object> source = part.members();
        if (Boolean.FALSE.equals(part.value())) {
            return Json.object("not", Map.of());
        }
        if (isFile(source)) {
            Map<String, Object> file = BodyFormat.fileSchema();
            describe(file, Json.string(source, "description"));
            return file;
        }
        Set<String> readOnly = new HashSet<>(inherited);
        findReadOnly(part, readOnly, Collections.newSetFromMap(new IdentityHashMap<>()));
        Map<String, Object> out = new LinkedHashMap<>();
        for (String key : source.keySet()) {
            if (!legacy || !source.containsKey("$ref") || ANNOTATIONS.contains(key)) {
                keyword(key, part.get(key), out, readOnly, depth + 1);
            }
        }
        exclusive(source, out, "exclusiveMinimum", "minimum");
        exclusive(source, out, "exclusiveMaximum", "maximum");
        if (source.get("$ref") instanceof String reference) {
            Map<String, Object> target = referred(files.follow(reference, part.file()), readOnly, depth + 1);
            if (ANNOTATIONS.containsAll(out.keySet())) {
                target.forEach(out::putIfAbsent);
            } else {
                out.put(
                        "allOf",
                        Stream.concat(Stream.of(target), Json.asList(out.get("allOf")).stream())
                                .toList());
            }
        }
        if (source.get("default") != null) {
            // The gate would fill a default in, and sending a value is not the same as leaving it out.
            Object fallback = source.get("default");
            boolean flat = !(fallback instanceof Map<?, ?> || fallback instanceof List<?>)
                    || (fallback instanceof List<?> items
                            && items.stream().noneMatch(item -> item instanceof Map<?, ?> || item instanceof List<?>));
            describe(out, flat ? "The API's default: " + Texts.cut(Json.write(fallback), 200) + "." : "");
        }
        return Boolean.TRUE.equals(source.get("nullable")) ? orNull(out) : out;
    }

    private void keyword(String key, Part part, Map<String, Object> out, Set<String> readOnly, int depth) {
        Object value = part.value();
        if ((NUMBERS.contains(key) && value instanceof Number)
                || (TEXTS.contains(key) && value instanceof String)
                || COPIED.contains(key)) {
            out.put(key, value);
        } else if (key.equals("enum") && value instanceof List<?>) {
            out.put(key, value);
        } else if (key.equals("type")) {
            List<?> types = value instanceof List<?> list ? list : Collections.singletonList(value);
            // YAML reads a bare null in a list of types as no value.
            List<String> named = types.stream().map(String::valueOf).toList();
            if (value != null && !named.isEmpty() && TYPES.containsAll(named)) {
                out.put(key, named.size() == 1 ? named.get(0) : named);
            }
        } else if (key.equals("pattern") && value instanceof String pattern && compiles(pattern)) {
            out.put(key, pattern);
        } else if (key.equals("required") && value instanceof List<?> required) {
            out.put(
                    key,
                    required.stream()
                            .map(String::valueOf)
                            .filter(name -> !readOnly.contains(name))
                            .distinct()
                            .toList());
        } else if (SINGLE.contains(key)) {
            out.put(key, value instanceof Boolean ? value : schema(part, Set.of(), depth));
        } else if (LISTS.contains(key) && !part.items().isEmpty()) {
            // Real documents' alternatives overlap, and the API tells them apart by a discriminator.
            String name =
                    key.equals("oneOf") || key.equals("anyOf") ? (out.containsKey("anyOf") ? "oneOf" : "anyOf") : key;
            Set<String> shared = key.equals("prefixItems") ? Set.of() : readOnly;
            out.put(
                    name,
                    part.items().stream()
                            .map(item -> schema(item, shared, depth))
                            .toList());
        } else if (MAPS.contains(key)) {
            Map<String, Object> members = new LinkedHashMap<>();
            for (String name : part.members().keySet()) {
                if (!readOnly.contains(name)) {
                    Map<String, Object> member = schema(part.get(name), Set.of(), depth);
                    members.put(name, mediaType.contains("merge-patch") ? orNull(member) : namingNull(member));
                }
            }
            out.put(key, members);
        }
    }

    private Map<String, Object> referred(Part target, Set<String> readOnly, int depth) {
        if (count < MAX_INLINED && depth < MAX_INLINED_DEPTH && open.add(target.value())) {
            Map<String, Object> inlined = schema(target, readOnly, depth);
            open.remove(target.value());
            return inlined;
        }
        if (!names.containsKey(target.value())) {
            names.put(target.value(), "schema" + (names.size() + 1));
            pending.add(target);
        }
        Map<String, Object> reference = Json.object("$ref", "#/$defs/" + names.get(target.value()));
        Map<String, Object> source = files.resolved(target).members();
        return Boolean.TRUE.equals(source.get("nullable")) || namesNull(source) ? orNull(reference) : reference;
    }

    /** One branch of an allOf may require what another marks as read-only. */
    private void findReadOnly(Part part, Set<String> found, Set<Object> seen) {
        if (!seen.add(part.value())) {
            return;
        }
        for (String name : part.get("properties").members().keySet()) {
            Part member = part.get("properties").get(name);
            if (Stream.concat(Stream.of(member), member.get("allOf").items().stream())
                    .anyMatch(this::isReadOnly)) {
                found.add(name);
            }
        }
        part.get("allOf").items().forEach(branch -> findReadOnly(branch, found, seen));
        if (part.members().get("$ref") instanceof String reference) {
            findReadOnly(files.follow(reference, part.file()), found, seen);
        }
    }

    private boolean isReadOnly(Part part) {
        return Boolean.TRUE.equals(part.members().get("readOnly"))
                || Boolean.TRUE.equals(files.resolved(part).members().get("readOnly"));
    }

    private boolean isFile(Map<String, Object> source) {
        boolean binary = Json.string(source, "format").equals("binary")
                || (source.containsKey("contentMediaType") && !source.containsKey("contentEncoding"));
        return binary && BodyFormat.kindOf(mediaType) == BodyFormat.Kind.MULTIPART;
    }

    private static void exclusive(Map<String, Object> source, Map<String, Object> out, String flag, String bound) {
        if (Boolean.TRUE.equals(source.get(flag)) && out.containsKey(bound)) {
            out.put(flag, out.remove(bound));
        }
    }

    /** One that only JavaScript understands is left to the API. */
    private static boolean compiles(String pattern) {
        try {
            return Pattern.compile(pattern) != null;
        } catch (PatternSyntaxException e) {
            return false;
        }
    }

    /** The gate takes a null for "left out", unless the member's schema names it as a type. */
    private static Map<String, Object> namingNull(Map<String, Object> schema) {
        return acceptsNull(schema) && !namesNull(schema) ? orNull(schema) : schema;
    }

    private static boolean namesNull(Map<String, Object> schema) {
        return hasNullType(schema)
                || Stream.of("anyOf", "oneOf")
                        .flatMap(key -> Json.asList(schema.get(key)).stream())
                        .anyMatch(branch -> hasNullType(Json.asObject(branch)));
    }

    private static boolean hasNullType(Map<String, Object> schema) {
        return "null".equals(schema.get("type"))
                || Json.asList(schema.get("type")).stream().anyMatch("null"::equals);
    }

    private static boolean acceptsNull(Object value) {
        Map<String, Object> schema = Json.asObject(value);
        if (schema.containsKey("type")
                ? !hasNullType(schema)
                : Stream.of("$ref", "not", "properties", "items").anyMatch(schema::containsKey)) {
            return false;
        }
        return schema.get("const") == null
                && (!schema.containsKey("enum")
                        || Json.asList(schema.get("enum")).stream().anyMatch(Objects::isNull))
                && Json.asList(schema.get("allOf")).stream().allMatch(OpenApiSchemas::acceptsNull)
                && (!schema.containsKey("anyOf")
                        || Json.asList(schema.get("anyOf")).stream().anyMatch(OpenApiSchemas::acceptsNull));
    }

    private static Map<String, Object> orNull(Map<String, Object> schema) {
        if (namesNull(schema) && acceptsNull(schema)) {
            return schema;
        }
        if (schema.get("type") instanceof String type
                && Stream.of("allOf", "anyOf", "oneOf", "not", "const").noneMatch(schema::containsKey)) {
            schema.put("type", List.of(type, "null"));
            if (schema.get("enum") instanceof List<?> values && values.stream().noneMatch(Objects::isNull)) {
                List<@Nullable Object> longer = new ArrayList<>(values);
                longer.add(null);
                schema.put("enum", longer);
            }
            return schema;
        }
        Object description = schema.remove("description");
        return Json.object("description", description, "anyOf", List.of(schema, Map.of("type", "null")));
    }
}
