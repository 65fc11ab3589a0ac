package dev.tollgate.http.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tollgate.http.internal.OpenApiCatalog.Listed;
import dev.tollgate.http.internal.OpenApiFiles.Part;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.parser.util.OpenAPIDeserializer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads one operation. Swagger's parser checks its parameters and gives their styles. References and schemas are kept
 * from it: its resolver opens URLs, and its model of a schema changes values.
 */
final class OpenApiReader {
    private static final ObjectMapper TREES = new ObjectMapper();
    private static final int MAX_DESCRIPTION = 2000;
    private static final int MAX_ARGUMENT_NAME = 54;

    private final OpenApiFiles files;
    private final RestEndpoint endpoint;
    private final Listed listed;
    private final List<String> warnings;
    private final boolean legacy;
    private final OpenApiSchemas schemas;
    private final Map<String, Object> properties = new LinkedHashMap<>();
    private final List<String> required = new ArrayList<>();

    OpenApiReader(OpenApiFiles files, RestEndpoint endpoint, Listed listed, List<String> warnings) {
        this.files = files;
        this.endpoint = endpoint;
        this.listed = listed;
        this.warnings = warnings;
        this.legacy = String.valueOf(files.root().members().get("openapi")).startsWith("3.0");
        this.schemas = new OpenApiSchemas(files, legacy);
    }

    /** @param others every operation of the document: an allowed one may have rules of its own */
    RestAction action(String name, List<Listed> others) {
        Part requestBody = files.resolved(listed.operation().get("requestBody"));
        boolean hasBody = !requestBody.get("content").members().isEmpty();
        if (hasBody && RestRequest.isReadOnly(listed.method())) {
            warnings.add("The body of " + listed.id() + " is left out, as " + listed.method() + " has none.");
            hasBody = false;
        }
        if (listed.operation().members().containsKey("servers")
                || listed.pathItem().members().containsKey("servers")) {
            warnings.add(
                    listed.id()
                            + " names a server of its own, but is sent to base_url. If they differ, give it a toolset of its own.");
        }
        List<OperationRequests.Input> inputs = inputs(hasBody);
        BodyFormat body = hasBody ? body(requestBody) : null;
        Map<String, Object> schema = Json.object(
                "type",
                "object",
                "properties",
                properties,
                "required",
                required.isEmpty() ? null : required,
                "additionalProperties",
                false,
                "$defs",
                schemas.definitions().isEmpty() ? null : schemas.definitions());
        PathTemplate path = new PathTemplate(listed.path());
        List<PathTemplate> rivals = others.stream()
                .filter(other -> other.method().equals(listed.method()))
                .map(other -> new PathTemplate(other.path()))
                .filter(path::isWiderThan)
                .toList();
        OperationRequests requests =
                new OperationRequests(listed.method(), path, rivals, inputs, body, accept(), endpoint);
        boolean hasJsonBody = body != null && BodyFormat.kindOf(body.mediaType()) == BodyFormat.Kind.JSON;
        return new RestAction(name, listed.method(), description(), schema, hasJsonBody, requests::request);
    }

    private List<OperationRequests.Input> inputs(boolean hasBody) {
        Map<String, Part> declared = new LinkedHashMap<>();
        List<String> variables = new PathTemplate(listed.path()).variables();
        for (String variable : variables) {
            declared.put(
                    "path " + variable,
                    new Part(
                            Json.object("name", variable, "in", "path", "schema", Map.of("type", "string")),
                            listed.operation().file()));
        }
        for (Part owner : List.of(listed.pathItem(), listed.operation())) {
            for (Part item : owner.get("parameters").items()) {
                Part parameter = files.resolved(item);
                String place = Json.string(parameter.members(), "in");
                String name = Json.string(parameter.members(), "name");
                if (!endpoint.reserves(place, name) && (!place.equals("path") || variables.contains(name))) {
                    declared.put(
                            place + " " + (place.equals("header") ? name.toLowerCase(Locale.ROOT) : name), parameter);
                }
            }
        }
        return declared.values().stream()
                .map(parameter -> input(parameter, hasBody))
                .toList();
    }

    private OperationRequests.Input input(Part source, boolean hasBody) {
        Parameter parameter = parse(source);
        String place = parameter.getIn();
        if (place.equals("header")
                && !RestEndpoint.TOKEN.matcher(parameter.getName()).matches()) {
            throw new IllegalArgumentException("\"" + parameter.getName() + "\" is no name for a header");
        }
        String base = OpenApiCatalog.validName(parameter.getName(), ".", MAX_ARGUMENT_NAME);
        String argument = base;
        for (int n = 1; properties.containsKey(argument) || (hasBody && argument.equals("body")); n++) {
            argument = base + "_" + place + (n == 1 ? "" : n);
        }
        String mediaType =
                source.get("content").members().keySet().stream().findFirst().orElse("");
        Map<String, Object> schema = schemas.convert(
                (mediaType.isEmpty() ? source : source.get("content").get(mediaType)).get("schema"), "");
        String description = Json.string(source.members(), "description");
        if (!Json.string(schema, "description").contains(description)) {
            schema.put("description", (description.strip() + " " + Json.string(schema, "description")).strip());
        }
        properties.put(argument, schema);
        if (place.equals("path") || Boolean.TRUE.equals(parameter.getRequired())) {
            required.add(argument);
        }
        ParameterStyle style = new ParameterStyle(
                String.valueOf(parameter.getStyle()),
                Boolean.TRUE.equals(parameter.getExplode()),
                place.equals("query") && Boolean.TRUE.equals(parameter.getAllowReserved()));
        return new OperationRequests.Input(
                argument, parameter.getName(), place, style, BodyFormat.kindOf(mediaType) == BodyFormat.Kind.JSON);
    }

    private Parameter parse(Part source) {
        Map<String, Object> fields = Json.object("schema", Map.of());
        for (String key : List.of("name", "in", "required", "style", "explode", "allowReserved")) {
            Object value = source.members().get(key);
            if (value instanceof String || value instanceof Boolean) {
                fields.put(key, value);
            }
        }
        OpenAPIDeserializer.ParseResult problems = new OpenAPIDeserializer.ParseResult();
        problems.setOpenapi31(!legacy);
        Parameter parameter = new OpenAPIDeserializer().getParameter(TREES.valueToTree(fields), "parameters", problems);
        if (parameter == null || parameter.getName() == null || parameter.getStyle() == null) {
            throw new IllegalArgumentException("the parameter \"" + Json.string(fields, "name") + "\" is malformed: "
                    + String.join("; ", problems.getMessages()));
        }
        problems.getMessages().forEach(message -> warnings.add("In " + listed.id() + ": " + Texts.sentence(message)));
        return parameter;
    }

    private BodyFormat body(Part requestBody) {
        String declared = requestBody.get("content").members().keySet().stream()
                .min(Comparator.comparing(BodyFormat::kindOf))
                .orElseThrow();
        Part content = requestBody.get("content").get(declared);
        Map<String, Object> raw = files.resolved(content.get("schema")).members();
        boolean anyType = declared.equals("*/*")
                && !raw.isEmpty()
                && !Json.string(raw, "format").equals("binary");
        String mediaType = anyType ? BodyFormat.JSON : declared;
        Map<String, Object> schema = switch (BodyFormat.kindOf(mediaType)) {
            case JSON, FORM, MULTIPART -> schemas.convert(content.get("schema"), mediaType);
            case TEXT -> Json.object("type", "string", "description", "Sent as " + mediaType + ".");
            case BYTES -> BodyFormat.fileSchema();
        };
        OpenApiSchemas.describe(schema, Json.string(requestBody.members(), "description"));
        properties.put("body", schema);
        if (Boolean.TRUE.equals(requestBody.members().get("required"))) {
            required.add("body");
        }
        Set<String> fileFields = new HashSet<>();
        for (Map<String, Object> form : forms(schema, 0).toList()) {
            Json.asObject(form.get("properties")).forEach((name, member) -> {
                if (BodyFormat.kindOf(mediaType) == BodyFormat.Kind.MULTIPART
                        && forms(Json.asObject(member), 0)
                                .anyMatch(part -> BodyFormat.FILE_MEMBERS.equals(part.get("properties")))) {
                    fileFields.add(name);
                }
            });
        }
        return new BodyFormat(mediaType, content.get("encoding").members(), fileFields);
    }

    /** A converted schema with its branches and items. */
    private Stream<Map<String, Object>> forms(Map<String, Object> schema, int depth) {
        Object referred = schemas.definitions().get(Json.string(schema, "$ref").replace("#/$defs/", ""));
        Stream<Object> parts = Stream.concat(
                Stream.of("allOf", "anyOf", "oneOf").flatMap(key -> Json.asList(schema.get(key)).stream()),
                Stream.concat(Stream.ofNullable(schema.get("items")), Stream.ofNullable(referred)));
        return Stream.concat(
                Stream.of(schema),
                depth == 5 ? Stream.empty() : parts.flatMap(part -> forms(Json.asObject(part), depth + 1)));
    }

    /** JSON where the operation has it; otherwise what it does have. */
    private String accept() {
        Part responses = listed.operation().get("responses");
        List<String> types = responses.members().keySet().stream()
                .filter(status -> status.startsWith("2"))
                .flatMap(status -> mediaTypes(responses.get(status)))
                .filter(RestEndpoint.HEADER_VALUE.asMatchPredicate())
                .distinct()
                .toList();
        String wanted = types.contains(BodyFormat.JSON)
                ? BodyFormat.JSON
                : types.stream()
                        .filter(type -> BodyFormat.kindOf(type) == BodyFormat.Kind.JSON)
                        .findFirst()
                        .orElse(String.join(", ", types));
        return (wanted.isEmpty() ? BodyFormat.JSON : wanted) + ", */*;q=0.1";
    }

    private Stream<String> mediaTypes(Part response) {
        try {
            return files.resolved(response).get("content").members().keySet().stream();
        } catch (IllegalArgumentException e) {
            // A request can be made without knowing its answer.
            return Stream.empty();
        }
    }

    private String description() {
        Map<String, Object> operation = listed.operation().members();
        String heading = (Boolean.TRUE.equals(operation.get("deprecated")) ? "Deprecated. " : "")
                + Json.string(operation, "summary").strip() + " (" + listed.method() + " " + listed.path() + ")";
        return (heading + "\n\n" + Texts.cut(Json.string(operation, "description"), MAX_DESCRIPTION)).strip();
    }
}
