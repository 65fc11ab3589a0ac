package dev.tollgate.sql.internal.ownership;

import java.sql.SQLException;

/** Finds out, from the database alone, whether a write kept to the caller's rows of one table. */
@FunctionalInterface
public interface OwnershipProof {
    /** From the best to the worst. */
    enum Finding {
        CONFIRMED,
        /** Only a thorough proof can tell. */
        UNPROVEN,
        BROKEN
    }

    /**
     * What the engine said of the write.
     *
     * @param returned whether these are the rows that it returned, rather than its count
     */
    record Reported(long rows, boolean returned) {}

    /** Called once, just after the write. */
    Finding finish(Reported reported) throws SQLException;
}
