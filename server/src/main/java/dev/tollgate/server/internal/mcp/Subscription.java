package dev.tollgate.server.internal.mcp;

import dev.tollgate.internal.json.Json;
import java.util.Map;

/** A {@code subscriptions/listen} request of 2026-07-28, which stays open until either side ends it. */
public final class Subscription {
    public static final String METHOD = "subscriptions/listen";

    private static final String TOOLS = "toolsListChanged";

    private Subscription() {}

    static Map<String, Object> meta(McpRequest request) {
        return Json.object(
                "io.modelcontextprotocol/subscriptionId", request.message().id());
    }

    /** @param last the response, which tells the client that the server ended the subscription */
    static void open(McpRequest request, Map<String, Object> last, ToolListWatch watch, RequestsInFlight inFlight) {
        boolean wanted = Boolean.TRUE.equals(
                Json.asObject(request.message().params().get("notifications")).get(TOOLS));
        inFlight.add(request);
        request.notify(
                "notifications/subscriptions/acknowledged",
                Json.object("_meta", meta(request), "notifications", wanted ? Map.of(TOOLS, true) : Map.of()));
        Runnable end = watch.attach(new ToolListWatch.Line(
                request.origin().viewerNow(),
                method -> {
                    if (wanted) {
                        request.notify(method, Json.object("_meta", meta(request)));
                    }
                },
                () -> {
                    inFlight.remove(request);
                    request.finish(last);
                }));
        request.onCancel(end);
    }
}
