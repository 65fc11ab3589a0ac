package dev.tollgate.server.internal.http;

import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.mcp.RpcError;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Ends a request with a status, and with a JSON-RPC error as its body. */
public final class HttpRefusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient HttpResponseStatus status;
    private final transient Map<String, String> headers = new LinkedHashMap<>();

    public HttpRefusal(HttpResponseStatus status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    public HttpRefusal with(String header, String value) {
        headers.put(header, value);
        return this;
    }

    static HttpRefusal busy(String message) {
        return new HttpRefusal(HttpResponseStatus.SERVICE_UNAVAILABLE, message).with("Retry-After", "1");
    }

    HttpResponseStatus status() {
        return status;
    }

    Map<String, String> headers() {
        return headers;
    }

    Map<String, Object> body(@Nullable Object id) {
        return new RpcError(RpcError.REFUSED, Texts.reason(this)).response(id);
    }
}
