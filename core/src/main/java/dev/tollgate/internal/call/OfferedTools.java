package dev.tollgate.internal.call;

import dev.tollgate.Tool;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What the toolsets offer at one moment, by published name.
 *
 * @param withdrawn those among the tools that config may name, but nobody sees
 * @param awaited whether a name or glob may yet match a tool of a server that has not been heard from
 */
public record OfferedTools(List<Tool> tools, Set<String> withdrawn, Predicate<String> awaited) {}
