package dev.tollgate.server.internal.mcp;

import dev.tollgate.internal.json.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON-RPC error on its way to the client. */
public final class RpcError extends RuntimeException {
    public static final int PARSE_ERROR = -32700;
    public static final int INVALID_REQUEST = -32600;
    public static final int METHOD_NOT_FOUND = -32601;
    public static final int INVALID_PARAMS = -32602;
    public static final int INTERNAL_ERROR = -32603;
    public static final int HEADER_MISMATCH = -32020;

    /** A refusal by the transport. The protocol leaves codes outside its reserved range to applications. */
    public static final int REFUSED = -31000;

    private static final long serialVersionUID = 1;

    private final int code;
    private final transient @Nullable Object data;
    private final transient @Nullable Object id;

    public RpcError(int code, String message) {
        this(code, message, null, null);
    }

    RpcError(int code, String message, @Nullable Object data, @Nullable Object id) {
        super(message, null, false, false);
        this.code = code;
        this.data = data;
        this.id = id;
    }

    int code() {
        return code;
    }

    @Nullable
    Object data() {
        return data;
    }

    /** The response to a message that could not be read, with its id if that much could be. */
    public Map<String, Object> response() {
        return response(id);
    }

    public Map<String, Object> response(@Nullable Object id) {
        return Json.object(
                "jsonrpc", "2.0", "id", id, "error", Json.object("code", code, "message", getMessage(), "data", data));
    }
}
