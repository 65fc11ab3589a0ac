package dev.tollgate;

import java.util.List;
import java.util.function.Predicate;

/** A group of tools with one life cycle. The gate calls the tools from many threads at once. */
public interface Toolset extends AutoCloseable {
    /**
     * Gives the tools, by their names without a prefix. Called once, at start-up, while a client waits: leave
     * connections and heavy libraries to {@link #warmUp} or to the first call.
     *
     * @throws ConfigException if the toolset cannot work as configured
     */
    List<Tool> tools(ToolsetContext context);

    /**
     * This toolset's part of the server's instructions, asked for each new client.
     *
     * @param visible whether that client sees a tool, given its name without a prefix
     */
    default String instructions(Predicate<String> visible) {
        return "";
    }

    /** Prepares for the first call. A server calls this once, in the background; a failure is only logged. */
    default void warmUp() throws Exception {}

    /**
     * Tries the toolset's connections and engines, for {@code tollgate check}.
     *
     * @return warnings, a sentence each
     * @throws Exception if the toolset would not work
     */
    default List<String> check() throws Exception {
        return List.of();
    }

    @Override
    default void close() {}
}
