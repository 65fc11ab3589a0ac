package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Glob;
import dev.tollgate.internal.text.Texts;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The requests of one method that {@code allowed_requests} lists, as one tool. */
final class ListedRequests {
    /** What a path may hold unescaped, but for the semicolon, at which some servers end a segment. */
    private static final String KEPT = "!$&'()*+,=:@";

    private static final Pattern NEEDLESS_ESCAPE = Pattern.compile("(?i)%(2[de]|3[0-9]|[46][1-9a-f]|[57][0-9a]|5f|7e)");

    private final String method;
    private final List<String> patterns;
    private final RestEndpoint endpoint;

    private ListedRequests(String method, List<String> patterns, RestEndpoint endpoint) {
        this.method = method;
        this.patterns = patterns;
        this.endpoint = endpoint;
    }

    static List<RestAction> actions(List<String> allowed, RestEndpoint endpoint) {
        Map<String, List<String>> byMethod = new LinkedHashMap<>();
        for (String entry : allowed) {
            String[] words = entry.strip().split(" +", 2);
            if (words.length < 2
                    || !RestRequest.METHODS.contains(words[0])
                    || !words[1].matches("/[^?#{}%]*")
                    || words[1].replaceFirst("/\\*\\*$", "").contains("**")) {
                throw new ConfigException(
                        "allowed_requests",
                        "\"" + entry
                                + "\" must be a method in capitals and an unescaped path with no query, such as \"GET /customers/*\". * stays within a segment, and a last /** is anything below.");
            }
            byMethod.computeIfAbsent(words[0], method -> new ArrayList<>()).add(words[1]);
        }
        return byMethod.entrySet().stream()
                .map(entry -> new ListedRequests(entry.getKey(), entry.getValue(), endpoint).action())
                .toList();
    }

    private RestAction action() {
        Map<String, Object> properties = Json.object(
                "path", Json.object("type", "string", "description", "Starts with a slash, and has no query."),
                "query", Json.object("type", "object", "description", "Query parameters. A list repeats its name."));
        if (!RestRequest.isReadOnly(method)) {
            properties.put(
                    "body",
                    Json.object(
                            "anyOf",
                            List.of(Map.of("type", "object"), Map.of("type", "array", "items", Map.of())),
                            "description",
                            "Sent as JSON."));
            properties.put("form", Json.object("type", "object", "description", "Sent as a form, in place of body."));
        }
        return new RestAction(
                "http_" + method.toLowerCase(Locale.ROOT),
                method,
                "Sends a " + method
                        + " request to the API, and gives its status, headers and body. Allowed paths, where * stays within a segment and ** is anything below: "
                        + String.join(", ", patterns),
                Json.object(
                        "type",
                        "object",
                        "properties",
                        properties,
                        "required",
                        List.of("path"),
                        "additionalProperties",
                        false),
                !RestRequest.isReadOnly(method),
                this::request);
    }

    private RestRequest request(Map<String, Object> arguments) {
        Map<String, Object> query = Json.asObject(arguments.get("query"));
        for (String name : query.keySet()) {
            if (endpoint.reserves("query", name.replaceFirst("(?s)\\[.*", ""))) {
                throw ToolException.invalidArguments(
                        "The query parameter \"" + Texts.cut(name, 100) + "\" is not yours to set. Leave it out.");
            }
        }
        if (arguments.containsKey("body") && arguments.containsKey("form")) {
            throw ToolException.invalidArguments("Give body or form, not both.");
        }
        Object content = arguments.getOrDefault("form", arguments.get("body"));
        BodyFormat format =
                new BodyFormat(arguments.containsKey("form") ? BodyFormat.FORM : BodyFormat.JSON, Map.of(), Set.of());
        return new RestRequest(
                method,
                allowedPath(Json.string(arguments, "path")),
                ParameterStyle.FORM.pairs("query", query),
                Map.of(),
                List.of(),
                content == null ? null : format.write(content));
    }

    private String allowedPath(String path) {
        // Rules read the path as it was given, so an escape must not disguise a plain letter.
        if (!path.matches("/[^?#]*") || NEEDLESS_ESCAPE.matcher(path).find()) {
            throw ToolException.invalidArguments(
                    "path must start with a slash, hold no ? or #, and escape no letter, digit or any of -._~. Parameters go in query.");
        }
        List<String> segments = Stream.of(path.substring(1).split("/", -1))
                .map(ListedRequests::decode)
                .toList();
        List<String> encoded =
                segments.stream().map(segment -> UrlText.encode(segment, KEPT)).toList();
        for (String segment : path.endsWith("/") ? encoded.subList(0, encoded.size() - 1) : encoded) {
            UrlText.requireOneSegment(segment, endpoint.allowsEncodedSlashes());
        }
        if (patterns.stream().noneMatch(pattern -> matches(pattern, segments))) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    method + " " + Texts.cut(path, 200) + " is not allowed. These paths are: "
                            + String.join(", ", patterns));
        }
        return "/" + String.join("/", encoded);
    }

    private static String decode(String segment) {
        try {
            String plain = URLDecoder.decode(segment.replace("+", "%2B"), UTF_8);
            if (plain.indexOf(0xFFFD) >= 0) {
                throw new IllegalArgumentException("not UTF-8");
            }
            return plain;
        } catch (IllegalArgumentException e) {
            throw new ToolException(
                    ErrorCode.INVALID_ARGUMENTS,
                    "path has an escape that is not UTF-8. Write a percent sign as %25.",
                    e);
        }
    }

    private static boolean matches(String pattern, List<String> segments) {
        String[] globs = pattern.substring(1).split("/", -1);
        for (int i = 0; i < Math.min(globs.length, segments.size()); i++) {
            if (globs[i].equals("**")) {
                return true;
            }
            if (segments.get(i).isEmpty()
                    ? !globs[i].isEmpty()
                    : !Glob.matcher(globs[i]).test(segments.get(i))) {
                return false;
            }
        }
        return globs.length == segments.size();
    }
}
