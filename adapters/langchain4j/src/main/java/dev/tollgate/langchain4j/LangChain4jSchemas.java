package dev.tollgate.langchain4j;

import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.model.chat.request.json.JsonRawSchema;
import dev.langchain4j.model.chat.request.json.JsonSchemaElement;
import dev.tollgate.Tool;
import dev.tollgate.internal.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Input schemas, from JSON to LangChain4j's classes and back. */
final class LangChain4jSchemas {
    private static final Set<String> ANNOTATIONS = Set.of("type", "$schema", "$id", "$comment", "title");

    private LangChain4jSchemas() {}

    /** {@link JsonObjectSchema} holds few keywords, so the model reads any others in the description. */
    static ToolSpecification specification(Tool tool) {
        Map<String, Object> rest = new LinkedHashMap<>(Json.parseObject(
                Json.write(tool.inputSchema()).replace("\"$ref\":\"#/definitions/", "\"$ref\":\"#/$defs/")));
        rest.keySet().removeAll(ANNOTATIONS);
        Map<String, JsonSchemaElement> definitions = elements(Json.asObject(rest.remove("$defs")));
        definitions.putAll(elements(Json.asObject(rest.remove("definitions"))));
        JsonObjectSchema.Builder parameters = JsonObjectSchema.builder()
                .addProperties(elements(Json.asObject(rest.remove("properties"))))
                .required(Json.asList(rest.remove("required")).stream()
                        .map(String::valueOf)
                        .toList())
                .definitions(definitions);
        if (rest.remove("description") instanceof String description) {
            parameters.description(description);
        }
        if (rest.get("additionalProperties") instanceof Boolean allowed) {
            parameters.additionalProperties(allowed);
            rest.remove("additionalProperties");
        }
        String description = tool.description()
                + (rest.isEmpty() ? "" : "\nThe arguments must also satisfy this JSON Schema: " + Json.write(rest));
        return ToolSpecification.builder()
                .name(tool.name())
                .description(description.isEmpty() ? null : description.strip())
                .parameters(parameters.build())
                .build();
    }

    static Map<String, Object> inputSchema(ToolSpecification specification) {
        Map<String, Object> schema = Json.object("type", "object", "properties", Map.of());
        schema.putAll(Json.asObject(Json.parseObject(specification.toJson()).get("parameters")));
        return schema;
    }

    private static Map<String, JsonSchemaElement> elements(Map<String, Object> schemas) {
        Map<String, JsonSchemaElement> elements = new LinkedHashMap<>();
        schemas.forEach((name, schema) -> elements.put(name, element(schema)));
        return elements;
    }

    /** LangChain4j's only public reader takes a whole tool, and refuses some valid schemas, such as {@code true}. */
    private static JsonSchemaElement element(Object schema) {
        Map<String, Object> holder = Map.of("type", "object", "properties", Map.of("only", schema));
        try {
            return ToolSpecification.fromJson(Json.write(Map.of("name", "holder", "parameters", holder)))
                    .parameters()
                    .properties()
                    .values()
                    .iterator()
                    .next();
        } catch (IllegalArgumentException refused) {
            return JsonRawSchema.from(Json.write(schema instanceof Map ? schema : Map.of("allOf", Set.of(schema))));
        }
    }
}
