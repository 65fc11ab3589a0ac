package dev.tollgate.internal.pin;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** How two JSON values differ, as lines that a person can read. */
public final class JsonDifference {
    private JsonDifference() {}

    /** A line with "- " for each value that went, and one with "+ " for each that came. Nothing is cut or invisible. */
    public static List<String> lines(Map<String, Object> before, Map<String, Object> after) {
        List<String> lines = new ArrayList<>();
        compare("", before, after, lines);
        return lines;
    }

    private static void compare(
            String path, Map<String, Object> before, Map<String, Object> after, List<String> lines) {
        Set<String> keys = new LinkedHashSet<>(before.keySet());
        keys.addAll(after.keySet());
        for (String key : keys) {
            Object old = before.get(key);
            Object now = after.get(key);
            if (old instanceof Map && now instanceof Map) {
                compare(path + key + ".", Json.asObject(old), Json.asObject(now), lines);
            } else if (!Objects.equals(old, now) || before.containsKey(key) != after.containsKey(key)) {
                if (before.containsKey(key)) {
                    lines.add(Texts.visible("- " + path + key + ": " + Json.write(old)));
                }
                if (after.containsKey(key)) {
                    lines.add(Texts.visible("+ " + path + key + ": " + Json.write(now)));
                }
            }
        }
    }
}
