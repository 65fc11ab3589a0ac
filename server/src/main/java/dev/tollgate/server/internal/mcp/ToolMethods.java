package dev.tollgate.server.internal.mcp;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.StoreException;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.PublishedTool;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.client.RunNames;
import dev.tollgate.internal.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code tools/list} and {@code tools/call}, for both eras. */
final class ToolMethods {
    private static final String RUN_META = "dev.tollgate/run";

    private final Gate gate;

    ToolMethods(Gate gate) {
        this.gate = gate;
    }

    @Nullable
    String instructions(McpRequest request) {
        String text = gate.instructions(request.origin().viewer());
        return text.isEmpty() ? null : text;
    }

    void checkTicket(McpRequest request, String ticket) {
        try {
            if (!gate.operator()
                    .approvals()
                    .knowsTicket(request.origin().principal().name(), ticket)) {
                throw new RpcError(
                        RpcError.INVALID_PARAMS,
                        "The requestState is unknown or has expired. Send the call again without it.");
            }
        } catch (StoreException e) {
            throw new RpcError(RpcError.INTERNAL_ERROR, "The gate cannot read its records. Try again later.");
        }
    }

    /** One page, since many clients never ask for a second. */
    Map<String, Object> list(McpRequest request) {
        if (!Json.string(request.message().params(), "cursor").isEmpty()) {
            throw new RpcError(
                    RpcError.INVALID_PARAMS, "That cursor is not one of this server's. List without a cursor.");
        }
        return Json.object("tools", listing(catalog(), request.origin().viewer()));
    }

    Map<String, PublishedTool> catalog() {
        return gate.published();
    }

    List<Map<String, Object>> listing(Map<String, PublishedTool> catalog, Principal viewer) {
        return catalog.values().stream()
                .filter(tool -> tool.isVisibleTo(viewer))
                .map(entry -> masked(McpForms.tool(entry)))
                .toList();
    }

    /** Whether the tool that a request names may put a question to the user while it runs. */
    boolean mayAsk(McpRequest request) {
        PublishedTool tool = catalog().get(Json.string(request.message().params(), "name"));
        return tool != null && tool.tool().relayedDefinition().isPresent();
    }

    Map<String, Object> call(McpRequest request) {
        return call(request, request);
    }

    Map<String, Object> call(McpRequest request, ClientChannel channel) {
        Map<String, Object> params = request.message().params();
        if (!(params.get("name") instanceof String name)) {
            throw new RpcError(RpcError.INVALID_PARAMS, "\"name\" must be the name of a tool.");
        }
        Object arguments = params.get("arguments");
        if (arguments != null && !(arguments instanceof Map)) {
            throw new RpcError(RpcError.INVALID_PARAMS, "\"arguments\" must be an object.");
        }
        ToolCall call = ToolCall.of(name, Json.asObject(arguments))
                .withPrincipal(request.origin().principal())
                .withRun(run(request));
        ToolResult result = gate.call(call, channel);
        Map<String, Object> wire = McpForms.result(result, gate.published().get(name));
        if (result.error().orElse(null) == ErrorCode.UNKNOWN_TOOL) {
            throw new RpcError(RpcError.INVALID_PARAMS, result.text(), wire.get("_meta"), null);
        }
        return wire;
    }

    /** Only what config can fill in is masked; a password that is a common word must not rename a tool or a type. */
    private Map<String, Object> masked(Map<String, Object> listing) {
        Map<String, Object> copy = new LinkedHashMap<>(listing);
        copy.replaceAll((key, value) -> key.equals("default") || (key.equals("description") && value instanceof String)
                ? gate.secrets().hideIn(value)
                : value instanceof Map ? masked(Json.asObject(value)) : value);
        return copy;
    }

    private static String run(McpRequest request) {
        Object named = request.message().meta().get(RUN_META);
        try {
            return named == null ? request.origin().run() : RunNames.checked(named instanceof String name ? name : "");
        } catch (ToolException e) {
            throw new RpcError(RpcError.INVALID_PARAMS, "_meta[\"" + RUN_META + "\"] is not usable. " + e.getMessage());
        }
    }
}
