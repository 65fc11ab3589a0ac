package dev.tollgate;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** What the gate offers a toolset. Thread-safe, and usable until the toolset is closed. Only Tollgate implements it. */
public interface ToolsetContext {
    /** The toolset's name in config. */
    String name();

    /** The name under which clients see one of this toolset's tools. Use it in descriptions and messages. */
    String publishedName(String tool);

    /** A tool of another toolset, by its published name. */
    Optional<Tool> findTool(String publishedName);

    /** A folder, private to the user, for files that can be made again. Created when first asked for. */
    Path cacheDirectory();

    /** Keeps a text out of every result, log and receipt. */
    void hideSecret(String secret);

    /** Keeps a value in the store, across restarts and replicas, replacing any other under the same key. */
    void store(String collection, String key, String value);

    /** Removes a stored value, if there is one. */
    default void forget(String collection, String key) {
        throw new UnsupportedOperationException();
    }

    /** All that was stored in a collection, oldest first. */
    Map<String, String> stored(String collection);
}
