package dev.tollgate.server.internal.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The schema of {@code structuredContent}, which holds a tool's own under {@code result}. Clients compile it while they list
 * the tools, so one reference that leads nowhere would cost them every tool.
 */
final class OutputEnvelope {
    private static final List<String> DEFINITIONS = List.of("$defs", "definitions");
    private static final Set<String> BY_NAME =
            Set.of("$defs", "definitions", "properties", "patternProperties", "dependentSchemas", "dependencies");
    private static final Set<String> DATA = Set.of("const", "enum", "default", "examples");

    private final Map<String, Object> answer;

    /** Where each {@code $id} and {@code $anchor} stands. They give way to pointers, which every client follows. */
    private final Map<String, String> pointers = new HashMap<>();

    private OutputEnvelope(Map<String, Object> answer) {
        this.answer = answer;
    }

    static Map<String, Object> around(Map<String, Object> answer) {
        OutputEnvelope envelope = new OutputEnvelope(answer);
        // The first pass only finds the names, which a reference may precede.
        envelope.moved(answer, "", "");
        Map<String, Object> result = Json.asObject(envelope.moved(answer, "", ""));
        Map<String, Object> text = Map.of("type", "string");
        Map<String, Object> whole = Json.object(
                "type",
                "object",
                "properties",
                Json.object("result", result, "citation", text, "notes", Json.object("type", "array", "items", text)));
        DEFINITIONS.stream().filter(result::containsKey).forEach(key -> whole.put(key, result.remove(key)));
        return whole;
    }

    /** @param resource the pointer of the nearest schema with an {@code $id}, where {@code #} starts */
    private @Nullable Object moved(@Nullable Object part, String pointer, String resource) {
        if (part instanceof List<?> list) {
            List<@Nullable Object> items = new ArrayList<>();
            list.forEach(item -> items.add(moved(item, pointer + "/" + items.size(), resource)));
            return items;
        }
        if (!(part instanceof Map)) {
            return part;
        }
        Map<String, Object> schema = new LinkedHashMap<>(Json.asObject(part));
        String id = Json.string(schema, "$id").replaceFirst("#$", "");
        String base = id.isEmpty() || id.startsWith("#") ? resource : pointer;
        if (!id.isEmpty()) {
            pointers.put(id.startsWith("#") ? base + id : id, pointer);
        }
        if (schema.get("$anchor") instanceof String anchor) {
            pointers.put(base + "#" + anchor, pointer);
        }
        schema.keySet().removeAll(Set.of("$id", "$anchor", "$schema"));
        schema.replaceAll((key, value) -> {
            if (!BY_NAME.contains(key)) {
                return DATA.contains(key) ? value : moved(value, pointer + "/" + escaped(key), base);
            }
            Map<String, Object> members = new LinkedHashMap<>(Json.asObject(value));
            members.replaceAll((name, member) -> moved(member, pointer + "/" + key + "/" + escaped(name), base));
            return members;
        });
        if (schema.remove("$ref") instanceof String reference) {
            target(reference, base)
                    .ifPresent(target ->
                            schema.put("$ref", "#" + (isDefinition(target) ? "" : "/properties/result") + target));
        }
        return schema;
    }

    /** Empty for another document, or a part that is missing: the client then takes any value there. */
    private Optional<String> target(String reference, String resource) {
        String[] parts = reference.split("#", 2);
        String fragment = parts.length == 1 ? "" : parts[1];
        return Optional.ofNullable(parts[0].isEmpty() ? resource : pointers.get(parts[0]))
                .map(base -> fragment.isEmpty() || fragment.startsWith("/")
                        ? base + fragment
                        : pointers.get(base + "#" + fragment))
                .filter(this::exists);
    }

    private boolean exists(String pointer) {
        Object part = answer;
        for (String step : Stream.of(pointer.split("/", -1)).skip(1).toList()) {
            if (part instanceof List<?> list) {
                part = step.matches("\\d{1,9}") && Integer.parseInt(step) < list.size()
                        ? list.get(Integer.parseInt(step))
                        : null;
            } else {
                part = Json.asObject(part).get(unescaped(step));
            }
        }
        return part instanceof Map || part instanceof Boolean;
    }

    private static boolean isDefinition(String pointer) {
        return DEFINITIONS.stream().anyMatch(key -> pointer.startsWith("/" + key + "/"));
    }

    private static String escaped(String name) {
        return name.replace("~", "~0").replace("/", "~1").replace("%", "%25");
    }

    private static String unescaped(String step) {
        return URLDecoder.decode(step.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8)
                .replace("~1", "/")
                .replace("~0", "~");
    }
}
