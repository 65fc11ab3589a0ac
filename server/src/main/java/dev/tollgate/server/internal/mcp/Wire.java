package dev.tollgate.server.internal.mcp;

import dev.tollgate.Content;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Entry;
import dev.tollgate.internal.citation.CitationStage;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.recovery.RecoveryStage;
import java.util.LinkedHashMap;
import java.util.Map;

/** Tools and results in MCP's form, which both eras share. */
public final class Wire {
    public static final String ERROR_META = "dev.tollgate/error";

    private Wire() {}

    public static Map<String, Object> tool(Entry entry) {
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

    public static Map<String, Object> result(ToolResult result, boolean structured) {
        Map<String, Object> meta = new LinkedHashMap<>(result.meta());
        result.error().ifPresent(code -> meta.put(ERROR_META, code.wireName()));
        return Json.object(
                "content",
                result.blocks().stream().map(Wire::block).toList(),
                "structuredContent",
                structured && !result.isError() ? structured(result) : null,
                "isError",
                result.isError(),
                "_meta",
                meta.isEmpty() ? null : meta);
    }

    /** Some clients show the model nothing else, so it carries all that the blocks do. */
    private static Map<String, Object> structured(ToolResult result) {
        return Json.object(
                "citation",
                result.meta().get(CitationStage.CITATION_META) instanceof String id ? "[REF|" + id + "]" : null,
                result.meta().containsKey(RecoveryStage.FALLBACK_META) ? "fallback" : "result",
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
