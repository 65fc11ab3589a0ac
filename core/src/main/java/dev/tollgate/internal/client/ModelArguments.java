package dev.tollgate.internal.client;

import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a call's arguments from the text that a model wrote. */
public final class ModelArguments {
    private ModelArguments() {}

    /** Takes no text, or {@code null}, for no arguments. Throws {@link ToolException} for what is no JSON object. */
    public static Map<String, Object> parse(String tool, @Nullable String text) {
        if (text == null || text.isBlank() || text.strip().equals("null")) {
            return Map.of();
        }
        try {
            return Json.parseObject(text);
        } catch (IllegalArgumentException e) {
            throw ToolException.invalidArguments("The arguments for " + tool + " cannot be read: "
                    + Texts.sentence(Texts.cut(Texts.reason(e), 300)) + " Send them again as one JSON object.");
        }
    }
}
