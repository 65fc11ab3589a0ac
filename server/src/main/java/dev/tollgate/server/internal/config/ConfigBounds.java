package dev.tollgate.server.internal.config;

import dev.tollgate.ConfigException;
import java.time.Duration;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks of optional config values. A bad value is an error, never replaced. */
final class ConfigBounds {
    private ConfigBounds() {}

    static void within(String key, @Nullable Number value, long min, long max) {
        within(key, value, min, max, "The value must be from " + min + " to " + max + ".");
    }

    static void within(String key, @Nullable Number value, long min, long max, String message) {
        if (value != null && (value.longValue() < min || value.longValue() > max)) {
            throw new ConfigException(key, message);
        }
    }

    static void positive(String key, @Nullable Duration value) {
        if (value != null && value.isZero()) {
            throw new ConfigException(key, "The time must be longer than zero.");
        }
    }

    static void notEmpty(String key, @Nullable Collection<?> values, String meaningOfAbsence) {
        if (values != null && values.isEmpty()) {
            throw new ConfigException(key, "The list is empty. Leave the key out to " + meaningOfAbsence + ".");
        }
    }

    static <T> void ifSet(@Nullable T value, Consumer<T> use) {
        if (value != null) {
            use.accept(value);
        }
    }
}
