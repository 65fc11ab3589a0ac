package dev.tollgate.server.internal.mcp;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Catalog;
import dev.tollgate.internal.call.Entry;
import dev.tollgate.internal.engine.Engine;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.run.Runs;
import dev.tollgate.internal.store.StoreException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code tools/list} and {@code tools/call}, for both eras. */
final class ToolMethods {
    private static final String RUN_META = "dev.tollgate/run";

    private final Engine engine;

    ToolMethods(Engine engine) {
        this.engine = engine;
    }

    @Nullable
    String instructions(Request request) {
        String text = engine.instructions(request.origin().viewer());
        return text.isEmpty() ? null : text;
    }

    void checkTicket(Request request, String ticket) {
        try {
            if (engine.records()
                    .approvals()
                    .byTicket(request.origin().principal().name(), ticket)
                    .isEmpty()) {
                throw new RpcError(
                        RpcError.INVALID_PARAMS,
                        "The requestState is unknown or has expired. Send the call again without it.");
            }
        } catch (StoreException e) {
            throw new RpcError(RpcError.INTERNAL_ERROR, "The gate cannot read its records. Try again later.");
        }
    }

    /** One page, since many clients never ask for a second. */
    Map<String, Object> list(Request request) {
        if (!Json.string(request.message().params(), "cursor").isEmpty()) {
            throw new RpcError(
                    RpcError.INVALID_PARAMS, "That cursor is not one of this server's. List without a cursor.");
        }
        return Json.object("tools", listing(catalog(), request.origin().viewer()));
    }

    Catalog catalog() {
        return engine.catalog();
    }

    List<Map<String, Object>> listing(Catalog catalog, Principal viewer) {
        return catalog.visibleTo(viewer).stream()
                .map(entry -> masked(Wire.tool(entry)))
                .toList();
    }

    Map<String, Object> call(Request request) {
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
        ToolResult result = engine.call(call, request);
        Map<String, Object> wire = Wire.result(
                result, engine.catalog().find(name).filter(Entry::isStructured).isPresent());
        if (result.error().orElse(null) == ErrorCode.UNKNOWN_TOOL) {
            throw new RpcError(RpcError.INVALID_PARAMS, result.text(), wire.get("_meta"), null);
        }
        return wire;
    }

    /** Only what config can fill in is masked; a password that is a common word must not rename a tool or a type. */
    private Map<String, Object> masked(Map<String, Object> listing) {
        Map<String, Object> copy = new LinkedHashMap<>(listing);
        copy.replaceAll((key, value) -> key.equals("default") || (key.equals("description") && value instanceof String)
                ? engine.settings().secrets.hideIn(value)
                : value instanceof Map ? masked(Json.asObject(value)) : value);
        return copy;
    }

    private static String run(Request request) {
        Object named = request.message().meta().get(RUN_META);
        try {
            return named == null ? request.origin().run() : Runs.checkedName(named instanceof String name ? name : "");
        } catch (ToolException e) {
            throw new RpcError(RpcError.INVALID_PARAMS, "_meta[\"" + RUN_META + "\"] is not usable. " + e.getMessage());
        }
    }
}
