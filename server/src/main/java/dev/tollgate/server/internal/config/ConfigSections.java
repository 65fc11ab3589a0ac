package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Secrets;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives the problems of one section the key of that section, so that their line can be found. */
final class ConfigSections {
    private ConfigSections() {}

    static <T> T read(String key, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (ConfigException e) {
            throw e.under(key);
        }
    }

    static void apply(String key, Runnable action) {
        read(key, () -> {
            action.run();
            return key;
        });
    }

    static Map<String, String> secretHeaders(@Nullable Map<String, String> headers, Secrets secrets) {
        Map<String, String> all = requireNonNullElse(headers, Map.of());
        all.forEach(secrets::addHeader);
        return all;
    }
}
