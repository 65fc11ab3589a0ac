package dev.tollgate.server.internal.auth;

/** A credential was not accepted. */
public final class Unauthorized extends RuntimeException {
    /** The cases of RFC 6750, and one for when no answer is possible. */
    public enum Kind {
        MISSING,
        INVALID_TOKEN,
        INSUFFICIENT_SCOPE,
        CANNOT_CHECK
    }

    private static final long serialVersionUID = 1;

    private final Kind kind;

    Unauthorized(Kind kind, String message) {
        super(message, null, false, false);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
