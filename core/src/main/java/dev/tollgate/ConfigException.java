package dev.tollgate;

import org.jspecify.annotations.Nullable;

/** Tollgate cannot start as configured. The message is shown to the operator without a stack trace. */
public final class ConfigException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String key;

    public ConfigException(String message) {
        this("", message);
    }

    /** @param key the key at fault, dotted and relative to the section being read, so that its line can be shown */
    public ConfigException(String key, String message) {
        this(key, message, null);
    }

    public ConfigException(String key, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.key = key;
    }

    /** The key at fault, or an empty string. */
    public String key() {
        return key;
    }

    /** The same problem as seen from the section that holds {@code section}. */
    public ConfigException under(String section) {
        return new ConfigException(key.isEmpty() ? section : section + "." + key, getMessage(), getCause());
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
