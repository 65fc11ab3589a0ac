package dev.tollgate.server.internal.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.math.BigInteger;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.json.JsonFactory;

/** A well-formed JSON-RPC request, notification or response from a client. */
public record RpcMessage(Map<String, Object> json, int size) {
    static final String VERSION_META = "io.modelcontextprotocol/protocolVersion";

    private static final int MAX_ID_LENGTH = 1024;
    private static final String ID = "\"id\": ?(\\d{1,18}|\"[\\w-]{1,100}\")";
    private static final Pattern FIRST_ID =
            Pattern.compile("\\{(?:\"jsonrpc\": ?\"2.0\", ?)?(?:\"method\": ?\"[\\w/]+\", ?)?" + ID + ",");
    private static final Pattern LAST_ID = Pattern.compile(", ?" + ID + "}\\s*$");

    /** @throws RpcError if the bytes are anything else */
    public static RpcMessage parse(JsonFactory factory, byte[] bytes) {
        Object value;
        try {
            value = Json.parse(factory, bytes);
        } catch (IllegalArgumentException e) {
            throw new RpcError(
                    RpcError.PARSE_ERROR,
                    "The message is not usable JSON: " + Texts.sentence(Texts.cut(Texts.reason(e), 300)),
                    null,
                    Texts.reason(e).contains("maximum allowed") ? idAtAnEnd(new String(bytes, UTF_8)) : null);
        }
        if (!(value instanceof Map)) {
            throw new RpcError(
                    RpcError.INVALID_REQUEST, "A message must be one JSON object. Batches are not supported.");
        }
        Map<String, Object> json = Json.asObject(value);
        Object id = json.get("id");
        boolean goodId = id instanceof Long
                || id instanceof BigInteger
                || (id instanceof String text && text.length() <= MAX_ID_LENGTH);
        boolean response = !json.containsKey("method") && (json.containsKey("result") || json.containsKey("error"));
        String problem = "";
        if (!"2.0".equals(json.get("jsonrpc"))) {
            problem = "\"jsonrpc\" must be \"2.0\".";
        } else if (!response && Json.string(json, "method").isBlank()) {
            problem = "\"method\" must be a string.";
        } else if (!response && json.containsKey("id") && !goodId) {
            problem = "\"id\" must be an integer, or a string of up to " + MAX_ID_LENGTH + " characters.";
        } else if (json.get("params") != null && !(json.get("params") instanceof Map)) {
            problem = "\"params\" must be an object.";
        }
        if (!problem.isEmpty()) {
            throw new RpcError(RpcError.INVALID_REQUEST, problem, null, goodId ? id : null);
        }
        return new RpcMessage(json, bytes.length);
    }

    /** The id of a message that is over a limit, where it is the first or last member, so that its sender gets an answer. */
    public static @Nullable Object idAtAnEnd(String text) {
        Matcher first = FIRST_ID.matcher(text);
        Matcher last = LAST_ID.matcher(text).region(Math.max(0, text.length() - 200), text.length());
        return first.lookingAt()
                ? Json.parseOrText(first.group(1))
                : last.find() ? Json.parseOrText(last.group(1)) : null;
    }

    public @Nullable Object id() {
        return json.get("id");
    }

    /** Empty for a response. */
    public String method() {
        return Json.string(json, "method");
    }

    public Map<String, Object> params() {
        return Json.asObject(json.get("params"));
    }

    public Map<String, Object> meta() {
        return Json.asObject(params().get("_meta"));
    }

    public boolean isRequest() {
        return id() != null && !method().isEmpty();
    }

    /** The version that a request of the protocol without sessions names, or an empty string. */
    public String claimedVersion() {
        return Json.string(meta(), VERSION_META);
    }

    /** Whether it belongs to the protocol without sessions, which began with 2026-07-28. */
    public boolean isModern() {
        return method().equals("server/discover")
                || (meta().containsKey(VERSION_META) && !LegacySession.VERSIONS.contains(claimedVersion()));
    }
}
