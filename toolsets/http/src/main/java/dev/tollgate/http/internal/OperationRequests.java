package dev.tollgate.http.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes the requests of one operation from valid arguments.
 *
 * @param rivals other operations, whose paths a value could spell
 */
record OperationRequests(
        String method,
        PathTemplate path,
        List<PathTemplate> rivals,
        List<Input> inputs,
        @Nullable BodyFormat body,
        String accept,
        RestEndpoint endpoint) {

    /** A parameter, and the argument that gives it. */
    record Input(String argument, String name, String place, ParameterStyle style, boolean json) {}

    RestRequest request(Map<String, Object> arguments) {
        Map<String, String> variables = new HashMap<>();
        List<String> query = new ArrayList<>(path.query());
        List<String> cookies = new ArrayList<>();
        Map<String, String> headers = new LinkedHashMap<>(Map.of("Accept", accept));
        for (Input input : inputs) {
            Object given = arguments.get(input.argument());
            if (given == null) {
                continue;
            }
            Object value = input.json() ? Json.write(given) : given;
            switch (input.place()) {
                case "path" -> variables.put(input.name(), input.style().joined(input.name(), value, UrlText::encode));
                case "header" -> headers.put(input.name(), header(input, value));
                case "cookie" -> cookies.addAll(pairs(input, value));
                default -> query.addAll(pairs(input, value));
            }
        }
        String filled = path.fill(variables, endpoint.allowsEncodedSlashes());
        for (PathTemplate rival : rivals) {
            if (rival.matches(filled)) {
                throw new ToolException(
                        ErrorCode.DENIED,
                        "These values spell " + method + " " + rival
                                + ", which is another operation. Call its own tool, if it has one.");
            }
        }
        RestPayload payload = body != null && arguments.containsKey("body") ? body.write(arguments.get("body")) : null;
        return new RestRequest(method, filled, query, headers, cookies, payload);
    }

    private static String header(Input input, Object value) {
        String text = input.style().joined(input.name(), value, UnaryOperator.identity());
        if (!RestEndpoint.HEADER_VALUE.matcher(text).matches()) {
            throw ToolException.invalidArguments(
                    "\"" + input.argument() + "\" is sent as a header, so it must be one line of printable ASCII.");
        }
        return text;
    }

    /** An exploded object's keys become parameters, so they must not stand in for others. */
    private List<String> pairs(Input input, Object value) {
        if (input.style().explode() && !input.style().style().equals("deepObject")) {
            for (String key : Json.asObject(value).keySet()) {
                String name = key.replaceFirst("(?s)\\[.*", "");
                boolean taken = inputs.stream()
                        .anyMatch(other -> !other.equals(input)
                                && other.place().equals(input.place())
                                && other.name().equalsIgnoreCase(name));
                if (taken || endpoint.reserves(input.place(), name)) {
                    throw ToolException.invalidArguments("\"" + input.argument() + "\" cannot have the key \""
                            + Texts.cut(key, 100) + "\", which names another parameter. Leave it out.");
                }
            }
        }
        return input.style().pairs(input.name(), value);
    }
}
