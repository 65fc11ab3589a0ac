package dev.tollgate;

import dev.tollgate.internal.json.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The outcome of a call: an answer, a refusal or a failure. Immutable. */
public final class ToolResult {
    private static final String RELAYED = "dev.tollgate.relay/";

    private final List<Content> content;
    private final boolean json;
    private final @Nullable ErrorCode error;
    private final List<String> notes;
    private final Map<String, Object> meta;

    private ToolResult(
            List<Content> content,
            boolean json,
            @Nullable ErrorCode error,
            List<String> notes,
            Map<String, Object> meta) {
        this.content = content;
        this.json = json;
        this.error = error;
        this.notes = notes;
        this.meta = meta;
    }

    public static ToolResult text(String text) {
        return of(List.of(new Content.Text(text)));
    }

    /** An answer that is already written as JSON. */
    public static ToolResult json(String json) {
        return new ToolResult(List.of(new Content.Text(json)), true, null, List.of(), Map.of());
    }

    public static ToolResult of(List<? extends Content> content) {
        return new ToolResult(List.copyOf(content), false, null, List.of(), Map.of());
    }

    /** A result stays as it is, a string becomes text, and anything else becomes JSON. */
    public static ToolResult from(@Nullable Object value) {
        if (value instanceof ToolResult result) {
            return result;
        }
        return value instanceof String text ? text(text) : json(Json.write(value));
    }

    public static ToolResult error(ErrorCode code, String message) {
        return new ToolResult(List.of(new Content.Text(message)), false, code, List.of(), Map.of());
    }

    /** The tool's own blocks, without the notes. */
    public List<Content> content() {
        return content;
    }

    /** The first text block: the answer, or the message of an error. Empty if there is none. */
    public String text() {
        for (Content block : content) {
            if (block instanceof Content.Text text) {
                return text.text();
            }
        }
        return "";
    }

    /** Whether {@link #text()} is JSON. */
    public boolean isJson() {
        return json;
    }

    /** The answer as JSON values like those of {@link ToolCall#arguments}, or else its text. Another MCP server's
     * structured content counts as its answer.
     */
    public @Nullable Object value() {
        return meta.getOrDefault(RELAYED + "structured", json ? Json.parse(text()) : text());
    }

    public boolean isError() {
        return error != null;
    }

    public Optional<ErrorCode> error() {
        return Optional.ofNullable(error);
    }

    /** What the gate tells the model after the answer, such as budget reminders. */
    public List<String> notes() {
        return notes;
    }

    /** The result's {@code _meta}. */
    public Map<String, Object> meta() {
        return meta;
    }

    /** The result as the model reads it: any citation header, the tool's blocks, then the notes in one last block. */
    public List<Content> blocks() {
        List<Content> blocks = new ArrayList<>(content);
        if (meta.get("dev.tollgate/citation") instanceof String id) {
            String header = "[REF|" + id + "]";
            if (!blocks.isEmpty() && blocks.get(0) instanceof Content.Text first) {
                blocks.set(0, new Content.Text(header + "\n" + first.text()));
            } else {
                blocks.add(0, new Content.Text(header));
            }
        }
        if (!notes.isEmpty()) {
            blocks.add(new Content.Text(String.join("\n", notes)));
        }
        return Collections.unmodifiableList(blocks);
    }

    /** Replaces the blocks, and so drops another MCP server's structured content. A JSON answer must stay JSON. */
    public ToolResult withContent(List<? extends Content> content) {
        Map<String, Object> kept = new LinkedHashMap<>(meta);
        kept.keySet().removeIf(key -> key.startsWith(RELAYED));
        return new ToolResult(List.copyOf(content), json, error, notes, Collections.unmodifiableMap(kept));
    }

    public ToolResult withNote(String note) {
        List<String> longer = new ArrayList<>(notes);
        longer.add(note);
        return new ToolResult(content, json, error, List.copyOf(longer), meta);
    }

    public ToolResult withNotes(List<String> notes) {
        return new ToolResult(content, json, error, List.copyOf(notes), meta);
    }

    public ToolResult withMeta(String key, Object value) {
        Map<String, Object> larger = new LinkedHashMap<>(meta);
        larger.put(key, Json.freeze(value));
        return new ToolResult(content, json, error, notes, Collections.unmodifiableMap(larger));
    }

    @Override
    public String toString() {
        return (error == null ? "" : error.wireName() + ": ") + text();
    }
}
