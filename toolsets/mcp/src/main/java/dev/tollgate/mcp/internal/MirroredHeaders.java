package dev.tollgate.mcp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/** The headers in which 2026-07-28 repeats parts of a request, for gateways that read no body. */
final class MirroredHeaders {
    private MirroredHeaders() {}

    static Map<String, String> of(String method, Map<String, Object> params, Map<String, Object> inputSchema) {
        Map<String, String> headers =
                new HashMap<>(Map.of("MCP-Protocol-Version", UpstreamSession.MODERN, "Mcp-Method", method));
        if (params.get("name") instanceof String name) {
            headers.put("Mcp-Name", encoded(name));
            addArguments(headers, Json.asObject(params.get("arguments")), inputSchema);
        }
        return headers;
    }

    private static void addArguments(
            Map<String, String> headers, Map<String, Object> arguments, Map<String, Object> schema) {
        Json.asObject(schema.get("properties")).forEach((name, member) -> {
            Object value = arguments.get(name);
            String suffix = Json.string(Json.asObject(member), "x-mcp-header");
            if (value != null && suffix.matches("[!#$%&'*+.^_`|~\\w-]+")) {
                headers.put(
                        "Mcp-Param-" + suffix,
                        encoded(
                                value instanceof BigDecimal number && Math.abs(number.scale()) < 100
                                        ? number.stripTrailingZeros().toPlainString()
                                        : value.toString()));
            }
            addArguments(headers, Json.asObject(value), Json.asObject(member));
        });
    }

    /** Whatever a header could not carry as it is, a line break above all, goes in Base64. */
    private static String encoded(String value) {
        return value.matches("([!-~]([ -~]*[!-~])?)?") && !value.startsWith("=?base64?")
                ? value
                : "=?base64?" + Base64.getEncoder().encodeToString(value.getBytes(UTF_8)) + "?=";
    }
}
