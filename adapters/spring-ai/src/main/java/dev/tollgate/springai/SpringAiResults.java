package dev.tollgate.springai;

import dev.tollgate.Content;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Results, from the gate's form to Spring AI's and back. There a result is one JSON value, and an image is an object of
 * {@code mimeType} and {@code data}.
 */
final class SpringAiResults {
    private SpringAiResults() {}

    static String forModel(ToolResult result) {
        List<String> blocks = result.withNotes(List.of()).blocks().stream()
                .map(block -> isJsonAnswer(block, result) ? block.payload() : Json.write(value(block)))
                .toList();
        String answer = blocks.size() == 1 ? blocks.get(0) : "[" + String.join(",", blocks) + "]";
        return result.notes().isEmpty()
                ? answer
                : "{\"result\":" + answer + ",\"notes\":" + Json.write(result.notes()) + "}";
    }

    static ToolResult forGate(@Nullable String answer) {
        if (answer == null) {
            return ToolResult.text("");
        }
        Object value;
        try {
            value = Json.parse(answer);
        } catch (IllegalArgumentException notJson) {
            return ToolResult.text(answer);
        }
        Map<String, Object> members = Json.asObject(value);
        if (members.size() == 2
                && members.get("mimeType") instanceof String type
                && type.matches("(image|audio)/.+")
                && members.get("data") instanceof String base64) {
            return ToolResult.of(List.of(new Content.Media(type, base64)));
        }
        return value instanceof String text ? ToolResult.text(text) : ToolResult.json(answer);
    }

    /** A citation's header makes text of a JSON answer. */
    private static boolean isJsonAnswer(Content block, ToolResult result) {
        return result.isJson()
                && block instanceof Content.Text
                && block.payload().equals(result.text());
    }

    private static Object value(Content block) {
        if (block instanceof Content.Media media) {
            return Json.object("mimeType", media.mimeType(), "data", media.base64());
        }
        if (block instanceof Content.Resource document) {
            return Json.object("uri", document.uri(), "mimeType", document.mimeType(), "text", document.text());
        }
        return block.payload();
    }
}
