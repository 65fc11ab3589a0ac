package dev.tollgate.server.internal.mcp;

import dev.tollgate.Content;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.PublishedTool;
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

        return Json.object(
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
    }

    public static Map<String, Object> result(ToolResult result, @Nullable PublishedTool tool) {
        Map<String, Object> meta = new LinkedHashMap<>(result.meta());
        result.error().ifPresent(code -> meta.put(ERROR_META, code.wireName()));
        return Json.object(
                "content",
                result.blocks().stream().map(McpForms::block).toList(),
                "structuredContent",
                tool != null && tool.isStructured() && !result.isError() ? structured(result) : null,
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

    private static Map<String, Object> block(Content block) {
        if (block instanceof Content.Media media) {
            return Json.object(
                    "type",
                    media.mimeType().startsWith("audio/") ? "audio" : "image",
                    "mimeType",
                    media.mimeType(),
                    "data",
                    media.base64());
        }
        if (block instanceof Content.Resource resource) {
            return Json.object(
                    "type",
                    "resource",
                    "resource",
                    Json.object("uri", resource.uri(), "mimeType", resource.mimeType(), "text", resource.text()));
        }
        return Json.object("type", "text", "text", block.payload());
    }
}
