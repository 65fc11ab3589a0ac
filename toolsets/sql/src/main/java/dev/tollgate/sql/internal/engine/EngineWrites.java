package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import dev.tollgate.sql.internal.ownership.OwnershipRules;
import java.sql.SQLException;
import java.util.Optional;
import java.util.OptionalLong;

/** How an engine counts what a write changes. Each engine answers every question itself. */
public interface EngineWrites {
    /** Turns the engine's count of a write into rows. */
    @FunctionalInterface
    interface RowCount {
        long rows(long reported) throws SQLException;
    }

    /** Whether a write's own count includes the rows that it changes through this table. */
    boolean countsWritesTo(Table table);

    /** A count that grows with each row that this transaction changes, in any way; empty if the engine has none. */
    OptionalLong changesSoFar(JobTransaction transaction) throws SQLException;

    /** Called just before an upsert, some of whose rows the engine may count twice. */
    RowCount countUpsert(JobTransaction transaction) throws SQLException;

    /** Whether a function in a row of VALUES may make several rows of it. */
    boolean valuesMayMultiply();

    /** Empty if the engine has no row filters. */
    Optional<OwnershipRules> ownership();
}
