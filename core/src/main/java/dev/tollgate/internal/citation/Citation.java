package dev.tollgate.internal.citation;

import dev.tollgate.internal.caller.ResultBinding;
import dev.tollgate.internal.json.Json;
import java.util.List;
import java.util.Map;

/**
 * Something that an agent can cite within its run: a tool's result ({@code d_N}) or its own finding ({@code a_N}).
 *
 * @param call the call's id, which is also its receipt's
 * @param text the start of the result, or the whole finding
 * @param sources the ids of what it was made from; each has a lower number
 */
public record Citation(
        String id,
        String tool,
        String call,
        String arguments,
        String text,
        List<String> sources,
        ResultBinding binding) {
    public Map<String, Object> asJson() {
        return Json.object(
                "id", id, "tool", tool, "call", call, "arguments", arguments, "text", text, "sources", sources);
    }

    String stored() {
        Map<String, Object> fields = asJson();
        fields.put(ResultBinding.FIELD, binding.digests());
        return Json.write(fields);
    }

    static Citation parse(String json) {
        Map<String, Object> fields = Json.parseObject(json);
        return new Citation(
                Json.string(fields, "id"),
                Json.string(fields, "tool"),
                Json.string(fields, "call"),
                Json.string(fields, "arguments"),
                Json.string(fields, "text"),
                Json.asList(fields.get("sources")).stream().map(String::valueOf).toList(),
                ResultBinding.parse(fields.get(ResultBinding.FIELD)));
    }

    public boolean isFinding() {
        return id.startsWith("a");
    }
}
