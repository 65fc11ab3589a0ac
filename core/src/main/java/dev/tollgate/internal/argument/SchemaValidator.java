package dev.tollgate.internal.argument;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.path.PathType;
import dev.tollgate.Tool;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Checks JSON values against one JSON Schema, which is compiled on first use and never fetches another. */
public final class SchemaValidator {
    private static final int MAX_PROBLEMS = 5;

    private final Map<String, Object> schema;
    private final Lazy<Schema> compiled;

    public SchemaValidator(Map<String, Object> schema) {
        this(schema, () -> Registry.INSTANCE.getSchema(node(schema)));
    }

    private SchemaValidator(Map<String, Object> schema, Supplier<Schema> compile) {
        this.schema = schema;
        compiled = new Lazy<>(compile);
    }

    /** One of a tool's schemas. The operator cannot correct another server's, so it is read in whatever draft fits. */
    public static SchemaValidator of(Tool tool, Map<String, Object> schema) {
        return tool.relayedDefinition().isPresent()
                ? new SchemaValidator(schema, () -> inAnyDraft(tool.name(), schema))
                : new SchemaValidator(schema);
    }

    private static Schema inAnyDraft(String tool, Map<String, Object> schema) {
        String named = Json.string(schema, "$schema");
        List<String> drafts = Stream.of("2020-12", "2019-09", "draft-07", "draft-06", "draft-04")
                .sorted(Comparator.comparing(draft -> !named.contains(draft)))
                .map(draft -> draft.startsWith("draft")
                        ? "http://json-schema.org/" + draft + "/schema#"
                        : "https://json-schema.org/draft/" + draft + "/schema")
                .toList();
        for (String draft : drafts) {
            Map<String, Object> reading = new LinkedHashMap<>(schema);
            reading.put("$schema", draft);
            try {
                if (Registry.INSTANCE
                        .getSchema(SchemaLocation.of(draft))
                        .validate(node(reading))
                        .isEmpty()) {
                    Schema compiled = Registry.INSTANCE.getSchema(node(reading));
                    compiled.initializeValidators();
                    return compiled;
                }
            } catch (RuntimeException | StackOverflowError e) {
                LoggerFactory.getLogger(SchemaValidator.class).debug("A schema of {} is not of {}", tool, draft, e);
            }
        }
        LoggerFactory.getLogger(SchemaValidator.class)
                .warn("A schema of {} fits no draft of JSON Schema, so only its required members are checked.", tool);
        List<Object> required = Json.asList(schema.get("required")).stream()
                .filter(String.class::isInstance)
                .toList();
        return Registry.INSTANCE.getSchema(node(Map.of("required", required)));
    }

    /** The schema of an object's member, or an empty one. */
    public static Map<String, Object> memberSchema(Map<String, Object> schema, String name) {
        Object declared = Json.asObject(schema.get("properties")).get(name);
        return Json.asObject(declared == null ? schema.get("additionalProperties") : declared);
    }

    /** The first few problems, each naming its field; an empty string if there are none. */
    public String problems(@Nullable Object value) {
        List<com.networknt.schema.Error> errors = compiled.get().validate(node(value));
        if (errors.isEmpty()) {
            return "";
        }
        String more = errors.size() > MAX_PROBLEMS ? "; and " + (errors.size() - MAX_PROBLEMS) + " more" : "";
        return errors.stream().limit(MAX_PROBLEMS).map(this::describe).collect(Collectors.joining("; ")) + more;
    }

    /** A description says better than a pattern what is wanted. */
    private String descriptionAt(com.networknt.schema.Error error) {
        Map<String, Object> part = schema;
        for (int i = 0; i < error.getInstanceLocation().getNameCount(); i++) {
            part = error.getInstanceLocation().getElement(i) instanceof String name
                    ? memberSchema(part, name)
                    : Json.asObject(part.get("items"));
        }
        return Json.string(part, "description").replaceFirst("\\.$", "");
    }

    private String describe(com.networknt.schema.Error error) {
        String place = error.getInstanceLocation().toString().replaceFirst("^\\$\\.?", "");
        String member = "\"" + Texts.cut((place.isEmpty() ? "" : place + ".") + error.getProperty(), 200) + "\"";
        if ("pattern".equals(error.getKeyword()) && !descriptionAt(error).isEmpty()) {
            return "\"" + Texts.cut(place, 200) + "\" has the wrong form (" + descriptionAt(error) + ")";
        }
        return switch (String.valueOf(error.getKeyword())) {
            case "required" -> member + " is missing";
            case "additionalProperties" -> member + " is not expected";
            default ->
                (place.isEmpty() ? "" : "\"" + Texts.cut(place, 200) + "\": ") + Texts.cut(error.getMessage(), 500);
        };
    }

    private static JsonNode node(@Nullable Object value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (value instanceof String text) {
            return nodes.stringNode(text);
        } else if (value instanceof Boolean flag) {
            return nodes.booleanNode(flag);
        } else if (value instanceof Long number) {
            return nodes.numberNode(number);
        } else if (value instanceof BigInteger number) {
            return nodes.numberNode(number);
        } else if (value instanceof BigDecimal number) {
            return nodes.numberNode(number);
        } else if (value instanceof Map<?, ?> map) {
            ObjectNode object = nodes.objectNode();
            map.forEach((key, member) -> object.set(String.valueOf(key), node(member)));
            return object;
        } else if (value instanceof List<?> items) {
            ArrayNode array = nodes.arrayNode();
            items.forEach(item -> array.add(node(item)));
            return array;
        }
        return nodes.nullNode();
    }

    private static final class Registry {
        static final SchemaRegistry INSTANCE = SchemaRegistry.withDefaultDialect(
                SpecificationVersion.DRAFT_2020_12,
                registry -> registry.schemaRegistryConfig(SchemaRegistryConfig.builder()
                                .locale(Locale.ROOT)
                                .pathType(PathType.JSON_PATH)
                                .build())
                        .schemaLoader(loader -> loader.fetchRemoteResources(false)));
    }
}
