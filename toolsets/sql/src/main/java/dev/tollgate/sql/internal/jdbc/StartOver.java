package dev.tollgate.sql.internal.jdbc;

/** Ends a job so that it can be started anew. Its transaction is rolled back, and its connection stays usable. */
public final class StartOver extends RuntimeException {
    private static final long serialVersionUID = 1;

    public enum Reason {
        /** A table is no longer what the statement was checked against. */
        SCHEMA_CHANGED,
        /** The quick check could not account for every changed row. */
        UNPROVEN
    }

    private final Reason reason;

    public StartOver(Reason reason) {
        super(reason.name(), null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
