package dev.tollgate.server.internal.http;

import dev.tollgate.internal.json.Json;
import dev.tollgate.server.internal.mcp.RpcError;
import dev.tollgate.server.internal.mcp.RpcMessage;
import io.modelcontextprotocol.modern.server.transport.McpHeaderDecoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The checks that MCP specifies for the headers of a POST. */
final class McpHeaders {
    static final String VERSION = "MCP-Protocol-Version";

    static final String EVENTS = "text/event-stream";

    private static final Pattern REFUSED = Pattern.compile(";q=0(\\.0*)?(;|$)");

    private McpHeaders() {}

    /** Whether {@code Accept} allows a media type. The most exact range decides, and no header allows all. */
    static boolean accepts(HttpCall call, String type) {
        String header = call.header("Accept").toLowerCase(Locale.ROOT).replaceAll("\\s", "");
        List<String> ranges = List.of(header.split(",", -1));
        return Stream.of(type, type.substring(0, type.indexOf('/')) + "/*", "*/*")
                .flatMap(name -> ranges.stream().filter(range -> (range + ";").startsWith(name + ";")))
                .findFirst()
                .map(range -> !REFUSED.matcher(range).find())
                .orElse(header.isEmpty());
    }

    static void requireAccepted(HttpCall call, String type) {
        if (!accepts(call, type)) {
            throw new HttpRefusal(HttpResponseStatus.NOT_ACCEPTABLE, "Accept must list " + type + ".");
        }
    }

    /** A gateway in front may judge a request by its headers, so they must say what the body does. */
    static void checkMirrored(HttpCall call, RpcMessage message, Map<String, Object> inputSchema) {
        if (!message.claimedVersion().isEmpty()) {
            match(VERSION, call.header(VERSION), message.claimedVersion());
        }
        match("Mcp-Method", call.header("Mcp-Method"), message.method());
        if (message.method().equals("tools/call") && message.params().get("name") instanceof String name) {
            match("Mcp-Name", decoded(call, "Mcp-Name"), name);
            checkArguments(call, Json.asObject(message.params().get("arguments")), inputSchema);
        }
    }

    /** A schema can ask for an argument to be mirrored too, with {@code x-mcp-header}. */
    private static void checkArguments(HttpCall call, Map<String, Object> arguments, Map<String, Object> schema) {
        Json.asObject(schema.get("properties")).forEach((name, member) -> {
            Object value = arguments.get(name);
            if (Json.asObject(member).get("x-mcp-header") instanceof String suffix) {
                String header = "Mcp-Param-" + suffix;
                match(
                        header,
                        decoded(call, header),
                        value instanceof BigDecimal number
                                ? number.stripTrailingZeros().toPlainString()
                                : Objects.toString(value, ""));
            }
            checkArguments(call, Json.asObject(value), Json.asObject(member));
        });
    }

    private static String decoded(HttpCall call, String name) {
        String header = call.header(name);
        String value;
        try {
            value = header.isEmpty() ? header : McpHeaderDecoder.decodeValue(header);
        } catch (IllegalArgumentException malformed) {
            value = null;
        }
        if (value == null) {
            throw new RpcError(RpcError.HEADER_MISMATCH, "The " + name + " header is not encoded as MCP specifies.");
        }
        return value;
    }

    private static void match(String name, String header, String body) {
        if (!header.equals(body)) {
            throw new RpcError(
                    RpcError.HEADER_MISMATCH,
                    "The " + name + " header " + (header.isEmpty() ? "is missing." : "does not match the body."));
        }
    }
}
