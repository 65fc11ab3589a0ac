package dev.tollgate;

import org.jspecify.annotations.Nullable;

/** The store could not be opened, read or written. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean permanent;

    public StoreException(String message, @Nullable Throwable cause, boolean permanent) {
        super(message, cause);
        this.permanent = permanent;
    }

    public StoreException(String message, Throwable cause) {
        this(message, cause, false);
    }

    /** Whether waiting cannot help, as with a store of a newer version. */
    public boolean isPermanent() {
        return permanent;
    }
}
