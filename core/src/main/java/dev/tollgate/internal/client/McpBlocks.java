package dev.tollgate.internal.client;

import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Results in MCP's form and in ours. What a {@link Content} cannot hold of a relayed block rides in the result's meta,
 * where it is masked like the rest, and is dropped when anyone replaces the content.
 */
public final class McpBlocks {
    public static final String RELAYED = "dev.tollgate.relay/";
    public static final String STRUCTURED = RELAYED + "structured";
    private static final String EXTRAS = RELAYED + "extras";

    private McpBlocks() {}

    /** A {@code tools/call} result. Keys of its meta that belong to a gate or to the protocol do not pass. */
    public static ToolResult read(Map<String, Object> wire) {
        List<Content> content = new ArrayList<>();
        List<Map<String, Object>> extras = new ArrayList<>();
        for (Object block : Json.asList(wire.get("content"))) {
            Map<String, Object> rest = new LinkedHashMap<>(Json.asObject(block));
            content.add(take(rest));
            extras.add(rest);
        }
        ToolResult result = Boolean.TRUE.equals(wire.get("isError"))
                ? ToolResult.error(ErrorCode.TOOL_FAILED, "").withContent(content)
                : ToolResult.of(content);
        for (Map.Entry<String, Object> entry : Json.asObject(wire.get("_meta")).entrySet()) {
            if (entry.getValue() != null
                    && !entry.getKey().matches("(?s)(dev\\.tollgate|io\\.modelcontextprotocol)[./].*")) {
                result = result.withMeta(entry.getKey(), entry.getValue());
            }
        }
        Object structured = wire.get("structuredContent");
        result = structured == null ? result : result.withMeta(STRUCTURED, structured);
        return extras.stream().allMatch(Map::isEmpty) ? result : result.withMeta(EXTRAS, extras);
    }

    /** Takes from the block what its nearest {@link Content} holds. A block that keeps its type is written from the rest. */
    private static Content take(Map<String, Object> block) {
        String type = Json.string(block, "type");
        if (type.equals("text")) {
            block.remove("type");
            return new Content.Text(removed(block, "text"));
        }
        if (type.equals("image") || type.equals("audio")) {
            return new Content.Media(Json.string(block, "mimeType"), removed(block, "data"));
        }
        if (type.equals("resource")) {
            Map<String, Object> resource = new LinkedHashMap<>(Json.asObject(block.get("resource")));
            block.put("resource", resource);
            String mimeType = Json.string(resource, "mimeType");
            return resource.containsKey("blob")
                    ? new Content.Media(mimeType, removed(resource, "blob"))
                    : new Content.Resource(Json.string(resource, "uri"), mimeType, removed(resource, "text"));
        }
        return new Content.Resource(Json.string(block, "uri"), Json.string(block, "mimeType"), "");
    }

    private static String removed(Map<String, Object> from, String key) {
        return from.remove(key) instanceof String text ? text : "";
    }

    /** The tool's own blocks. */
    public static List<Map<String, Object>> content(ToolResult result) {
        return write(result, result.content(), 0);
    }

    /** As the model reads them, with a citation's header and the notes. */
    public static List<Map<String, Object>> blocks(ToolResult result) {
        List<Content> blocks = result.blocks();
        return write(
                result,
                blocks,
                blocks.size() - result.content().size() - (result.notes().isEmpty() ? 0 : 1));
    }

    private static List<Map<String, Object>> write(ToolResult result, List<Content> blocks, int leading) {
        List<Object> extras = Json.asList(result.meta().get(EXTRAS));
        List<Map<String, Object>> written = new ArrayList<>();
        for (int i = -leading; i < blocks.size() - leading; i++) {
            written.add(write(
                    blocks.get(i + leading), i >= 0 && i < extras.size() ? Json.asObject(extras.get(i)) : Map.of()));
        }
        return written;
    }

    private static Map<String, Object> write(Content block, Map<String, Object> extra) {
        Map<String, Object> json = extra.containsKey("type") ? Json.object() : plain(block);
        json.putAll(extra);
        switch (Json.string(extra, "type")) {
            case "image", "audio" -> json.put("data", block.payload());
            case "resource" -> {
                Map<String, Object> resource = new LinkedHashMap<>(Json.asObject(extra.get("resource")));
                resource.put(block instanceof Content.Media ? "blob" : "text", block.payload());
                json.put("resource", resource);
            }
            default -> {}
        }
        return json;
    }

    private static Map<String, Object> plain(Content block) {
        if (block instanceof Content.Media media) {
            String type = media.mimeType().startsWith("audio/") ? "audio" : "image";
            return Json.object("type", type, "mimeType", media.mimeType(), "data", media.base64());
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

    /** What rides beside the content, by its key in the meta. */
    public static Map<String, Object> relayed(ToolResult result) {
        Map<String, Object> relayed = new LinkedHashMap<>(result.meta());
        relayed.keySet().removeIf(key -> !key.startsWith(RELAYED));
        return relayed;
    }
}
