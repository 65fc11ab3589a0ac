package dev.tollgate.internal.toolset;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stands for a caller's values in a record, which then holds none of its claims. */
public final class CallerDigest {
    private CallerDigest() {}

    /** Empty for no values. It is the same in every process, whatever the order of maps and sets. */
    public static String of(Map<String, ?> values) {
        return values.isEmpty() ? "" : Texts.sha256(spell(values));
    }

    private static String spell(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(member -> Json.write(String.valueOf(member.getKey())) + ":" + spell(member.getValue()))
                    .sorted()
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (value instanceof Collection<?> items) {
            Stream<String> spelt = items.stream().map(CallerDigest::spell);
            return (items instanceof Set ? spelt.sorted() : spelt).collect(Collectors.joining(",", "[", "]"));
        }
        return Json.write(value);
    }
}
