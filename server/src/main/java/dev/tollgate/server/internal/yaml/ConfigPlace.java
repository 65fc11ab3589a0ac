package dev.tollgate.server.internal.yaml;

import dev.tollgate.ConfigException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a piece of config came from.
 *
 * @param label such as {@code tollgate.yaml:14} or {@code --db}
 * @param directory where its relative paths start
 */
public record ConfigPlace(String label, Path directory) {
    public ConfigException error(String message) {
        return error(message, null);
    }

    public ConfigException error(String message, @Nullable Throwable cause) {
        return new ConfigException("", label + ": " + message, cause);
    }
}
