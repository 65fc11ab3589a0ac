package dev.tollgate.server.internal.mcp;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The requests of one connection or session that are not answered yet, for the client to cancel by id. */
public final class RequestsInFlight {
    private final Map<Object, McpRequest> requests = new ConcurrentHashMap<>();

    void add(McpRequest request) {
        requests.put(requireNonNull(request.message().id()), request);
    }

    void remove(McpRequest request) {
        requests.remove(requireNonNull(request.message().id()), request);
    }

    /** Whether no tool call is among them. */
    public boolean isIdle() {
        return requests.values().stream()
                .allMatch(request -> request.message().method().equals(Subscription.METHOD));
    }

    /** Acts on {@code notifications/cancelled}. Other notifications, and unknown ids, are ignored. */
    public void accept(RpcMessage notification) {
        Object id = notification.params().get("requestId");
        McpRequest request =
                id == null || !notification.method().equals("notifications/cancelled") ? null : requests.get(id);
        if (request != null) {
            request.abandon();
        }
    }

    public void abandonAll() {
        requests.values().forEach(McpRequest::abandon);
    }
}
