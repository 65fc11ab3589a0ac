package dev.tollgate.mcp.internal;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.client.McpBlocks;
import dev.tollgate.internal.client.RelayContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** One tool of another server, as it was pinned. It is called only while the server still defines it so. */
record RelayedTool(
        String toolset,
        Map<String, Object> definition,
        UpstreamSupervisor server,
        Function<String, Optional<Map<String, Object>>> current)
        implements Tool.Handler {
    /** All that a model or a client's user may read, and nothing that needs a part of MCP which Tollgate lacks. */
    private static final List<String> KEPT =
            List.of("name", "title", "description", "inputSchema", "outputSchema", "annotations");

    /** What is pinned and listed of an entry in {@code tools/list}. Clients insist on the schema's type. */
    static Map<String, Object> definitionOf(Map<String, Object> listed) {
        Map<String, Object> definition = new LinkedHashMap<>(listed);
        definition.keySet().retainAll(KEPT);
        definition.values().removeIf(Objects::isNull);
        Map<String, Object> schema = new LinkedHashMap<>(Json.asObject(listed.get("inputSchema")));
        schema.put("type", "object");
        definition.put("inputSchema", schema);
        return Json.parseObject(Json.write(definition));
    }

    Tool toTool(boolean trusted) {
        Map<String, Object> hints = trusted ? Json.asObject(definition.get("annotations")) : Map.of();
        Tool.Builder tool = Tool.builder(Json.string(definition, "name"))
                .description(Json.string(definition, "description"))
                .inputSchema(Json.asObject(definition.get("inputSchema")))
                .readOnly(Boolean.TRUE.equals(hints.get("readOnlyHint")))
                .idempotent(Boolean.TRUE.equals(hints.get("idempotentHint")))
                .destructive(!Boolean.FALSE.equals(hints.get("destructiveHint")))
                .openWorld(!Boolean.FALSE.equals(hints.get("openWorldHint")));
        if (definition.get("outputSchema") instanceof Map) {
            tool.outputSchema(Json.asObject(definition.get("outputSchema")));
        }
        return tool.relays(definition).build(this);
    }

    @Override
    public ToolResult handle(Map<String, Object> arguments, ToolContext context) throws InterruptedException {
        for (int attempt = 1; ; attempt++) {
            try {
                // A little is kept of the deadline, so that a server which is not up gives its reason and no timeout.
                UpstreamSession session =
                        server.session(context.remaining().multipliedBy(9).dividedBy(10));
                requirePinned(context.call().tool());
                ToolResult result = McpBlocks.read(session.call(definition, arguments, (RelayContext) context));
                server.served();
                return result;
            } catch (UpstreamFailure e) {
                // Only a request that the server never took is sent again, on the next connection.
                if (e.kind != UpstreamFailure.Kind.NOT_SENT || attempt > 1) {
                    throw explained(e);
                }
            }
        }
    }

    private void requirePinned(String published) {
        Optional<Map<String, Object>> now = current.apply(Json.string(definition, "name"));
        if (now.isEmpty()) {
            throw new ToolException(
                    ErrorCode.DENIED, "The server of " + toolset + " no longer offers " + published + ".");
        }
        if (!now.get().equals(definition)) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    published + " is held: its server has changed its definition. Tell the user that an operator must"
                            + " review the change, with: tollgate pins list");
        }
    }

    private ToolException explained(UpstreamFailure failure) {
        String what = "The server of " + toolset + " " + Texts.sentence(String.valueOf(failure.getMessage()));
        String mayHaveRun = " The call may have had an effect; check before you repeat it.";
        return switch (failure.kind) {
            case NOT_SENT, TURNED_AWAY ->
                new ToolException(
                        ErrorCode.UNAVAILABLE, what + " The call did not run. Try again later, or tell the operator.");
            case LOST -> new ToolException(ErrorCode.UNAVAILABLE, what + mayHaveRun);
            case LATE -> new ToolException(ErrorCode.TIMEOUT, what + mayHaveRun);
            case TOO_LARGE ->
                new ToolException(ErrorCode.RESULT_TOO_LARGE, what + " The call ran; ask for less at a time.");
            case ERROR -> new ToolException(ErrorCode.TOOL_FAILED, what);
        };
    }
}
