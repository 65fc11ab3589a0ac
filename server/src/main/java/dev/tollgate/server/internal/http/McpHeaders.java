package dev.tollgate.server.internal.http;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.server.internal.mcp.Message;
import dev.tollgate.server.internal.mcp.RpcError;
import io.modelcontextprotocol.modern.server.transport.McpHeaderDecoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Locale;

/** The checks that MCP specifies for the headers of a POST. */
final class McpHeaders {
    static final String VERSION = "MCP-Protocol-Version";

    private McpHeaders() {}

    static void checkAccept(HttpCall call) {
        String accept = call.header("Accept").toLowerCase(Locale.ROOT);
        if (!accept.isEmpty()
                && !accept.contains("*/*")
                && !(accept.contains("application/json") && accept.contains("text/event-stream"))) {
            throw new HttpRefusal(
                    HttpResponseStatus.NOT_ACCEPTABLE, "Accept must list both application/json and text/event-stream.");
        }
    }

    /** A gateway in front may judge a request by its headers, so they must say what the body does. */
    static void checkMirrored(HttpCall call, Message message) {
        if (!message.claimedVersion().isEmpty()) {
            match(VERSION, call.header(VERSION), message.claimedVersion());
        }
        match("Mcp-Method", call.header("Mcp-Method"), message.method());
        if (message.method().equals("tools/call") && message.params().get("name") instanceof String name) {
            String header = call.header("Mcp-Name");
            match("Mcp-Name", header.isEmpty() ? "" : decoded(header), name);
        }
    }

    private static String decoded(String header) {
        try {
            return requireNonNullElse(McpHeaderDecoder.decodeValue(header), "?");
        } catch (IllegalArgumentException e) {
            throw new RpcError(RpcError.HEADER_MISMATCH, "The Mcp-Name header is not encoded as MCP specifies.");
        }
    }

    private static void match(String name, String header, String body) {
        if (!header.equals(body)) {
            throw new RpcError(
                    RpcError.HEADER_MISMATCH,
                    "The " + name + " header " + (header.isEmpty() ? "is missing." : "does not match the body."));
        }
    }
}
