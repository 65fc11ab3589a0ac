package dev.tollgate.internal.caller;

import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.toolset.CallerDigest;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The caller's values that went into a result.
 *
 * @param digests by tool. An empty digest counts too, as a caller who had no filter may have one now
 */
public record ResultBinding(Map<String, String> digests) {
    /** Where a record keeps the digests. */
    public static final String FIELD = "caller_digests";

    /** Stands for every tool, in what may repeat any earlier result. */
    private static final String ALL = "*";

    public ResultBinding {
        digests = Map.copyOf(digests);
    }

    /** A record of an earlier release has none, and so is bound to nothing. */
    public static ResultBinding parse(@Nullable Object json) {
        Map<String, String> digests = new HashMap<>();
        Json.asObject(json).forEach((tool, digest) -> digests.put(tool, String.valueOf(digest)));
        return new ResultBinding(digests);
    }

    static ResultBinding toTool(Tool tool, Principal caller) {
        return new ResultBinding(Map.of(tool.name(), digest(tool, caller)));
    }

    public static ResultBinding toAll(ToolCatalog catalog, Principal caller) {
        return new ResultBinding(Map.of(ALL, CallerDigest.of(byTool(catalog, caller))));
    }

    public static String digest(Tool tool, Principal caller) {
        return CallerDigest.of(tool.callerValues(caller));
    }

    /** Of the tools that have any values for the caller. */
    static Map<String, String> byTool(ToolCatalog catalog, Principal caller) {
        Map<String, String> digests = new HashMap<>();
        catalog.entries().forEach(entry -> digests.put(entry.name(), digest(entry.tool(), caller)));
        digests.values().removeIf(String::isEmpty);
        return digests;
    }

    /** The test of whether a binding holds for this caller. It asks each tool once, and is not thread-safe. */
    public static Predicate<ResultBinding> holdsFor(ToolCatalog catalog, Principal caller) {
        Map<String, String> now = new HashMap<>();
        UnaryOperator<String> digestOf = name -> name.equals(ALL)
                ? CallerDigest.of(byTool(catalog, caller))
                : catalog.find(name)
                        .map(CatalogEntry::tool)
                        .map(tool -> digest(tool, caller))
                        .orElse("");
        return binding -> binding.digests.entrySet().stream()
                .allMatch(then -> then.getValue().equals(now.computeIfAbsent(then.getKey(), digestOf)));
    }
}
