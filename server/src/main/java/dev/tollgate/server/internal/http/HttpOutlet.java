package dev.tollgate.server.internal.http;

import dev.tollgate.internal.json.Json;
import dev.tollgate.server.internal.mcp.MessageOutlet;
import dev.tollgate.server.internal.mcp.RpcError;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer to one MCP request over HTTP: JSON, or a stream where there is more to send and the client takes one. */
final class HttpOutlet implements MessageOutlet {
    private final HttpCall call;
    private final boolean modern;
    private final boolean streams;

    /** @param modern whether errors show in the status too, as 2026-07-28 has it */
    HttpOutlet(HttpCall call, boolean modern) {
        this.call = call;
        this.modern = modern;
        this.streams = McpHeaders.accepts(call, McpHeaders.EVENTS);
        if (streams) {
            call.onOver(call.keepAlive());
        }
    }

    @Override
    public boolean streams() {
        return streams;
    }

    @Override
    public void send(Map<String, Object> message) {
        if (streams) {
            call.event(message);
        }
    }

    @Override
    public void finish(@Nullable Map<String, Object> response) {
        if (response == null && !streams) {
            call.respond(HttpResponseStatus.ACCEPTED, "", "");
        } else {
            call.finish(modern && response != null ? status(response) : HttpResponseStatus.OK, response);
        }
    }

    private static HttpResponseStatus status(Map<String, Object> response) {
        if (!(Json.asObject(response.get("error")).get("code") instanceof Integer code)
                || code == RpcError.INTERNAL_ERROR) {
            return HttpResponseStatus.OK;
        }
        return code == RpcError.METHOD_NOT_FOUND ? HttpResponseStatus.NOT_FOUND : HttpResponseStatus.BAD_REQUEST;
    }
}
