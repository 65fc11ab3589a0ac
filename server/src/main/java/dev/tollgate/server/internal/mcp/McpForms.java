package dev.tollgate.server.internal.mcp;

import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.PublishedTool;
import dev.tollgate.internal.client.McpBlocks;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.internal.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tools and results in MCP's form, which both eras share. */
public final class McpForms {
    public static final String ERROR_META = "dev.tollgate/error";

    private McpForms() {}

    public static Map<String, Object> tool(PublishedTool entry) {
        Tool tool = entry.tool();
        Map<String, Object> listed = Json.object(
                "name",
                tool.name(),
                "description",
                tool.description().isEmpty() ? tool.name().replace('_', ' ') : tool.description(),
                "inputSchema",
                PortableSchema.of(tool.inputSchema()),
                "outputSchema",
                entry.isStructured()
                        ? tool.outputSchema().map(OutputEnvelope::around).orElse(null)
                        : null,
                "annotations",
                Json.object(
                        "readOnlyHint",
                        tool.isReadOnly(),
                        "destructiveHint",
                        tool.isDestructive(),
                        "idempotentHint",
                        entry.isIdempotent(),
                        "openWorldHint",
                        tool.isOpenWorld()));
        return tool.relayedDefinition()
                .map(definition -> relayed(definition, listed))
                .orElse(listed);
    }

    /** Another server's definition, but for the name, the description and the hints, which config decides. */
    private static Map<String, Object> relayed(Map<String, Object> definition, Map<String, Object> own) {
        Map<String, Object> annotations = new LinkedHashMap<>(Json.asObject(definition.get("annotations")));
        annotations.putAll(Json.asObject(own.get("annotations")));
        Map<String, Object> listed = new LinkedHashMap<>(definition);
        listed.putAll(Json.object(
                "name", own.get("name"), "description", own.get("description"), "annotations", annotations));
        return listed;
    }

    public static Map<String, Object> result(ToolResult result, @Nullable PublishedTool tool) {
        Map<String, Object> meta = new LinkedHashMap<>(result.meta());
        meta.keySet().removeIf(key -> key.startsWith(McpBlocks.RELAYED));
        boolean enveloped = tool != null
                && tool.isStructured()
                && tool.tool().relayedDefinition().isEmpty();
        result.error().ifPresent(code -> meta.put(ERROR_META, code.wireName()));
        return Json.object(
                "content",
                McpBlocks.blocks(result),
                "structuredContent",
                enveloped && !result.isError()
                        ? structured(result)
                        : result.meta().get(McpBlocks.STRUCTURED),
                "isError",
                result.isError(),
                "_meta",
                meta.isEmpty() ? null : meta);
    }

    /** Some clients show the model nothing else, so it carries all that the blocks do. */
    private static Map<String, Object> structured(ToolResult result) {
        return Json.object(
                "citation",
                result.meta().get(ResultKeys.CITATION) instanceof String id ? "[REF|" + id + "]" : null,
                result.meta().containsKey(ResultKeys.FALLBACK) ? "fallback" : "result",
                result.value(),
                "notes",
                result.notes().isEmpty() ? null : result.notes());
    }
}
