package dev.tollgate.sql.internal.ownership;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** What the database's check of a write must know of an engine. Each engine answers every question itself. */
public interface OwnershipRules {
    /**
     * A query of a temporary table, whose columns compare as the original ones do.
     *
     * @param original the query that filled it, without its WHERE
     */
    String readTemporary(String name, String original);

    /** The statements that fill a temporary table from a query. The last one holds the query. */
    List<String> createTemporary(String name, String query);

    /**
     * Starts to watch a table, just before the write.
     *
     * @param thorough whether the proof must come to a verdict, whatever that costs
     */
    OwnershipProof watch(CheckQueries queries, WatchedTable table, boolean thorough) throws SQLException;

    /** Empty if the engine hides what a cascade changes from its counts and triggers. */
    Optional<CascadeWatch> cascadeWatch();

    /** Sees every row that a cascading key changes. */
    @FunctionalInterface
    interface CascadeWatch {
        /** Starts a proof that no row of these tables is updated or deleted. */
        OwnershipProof untouched(CheckQueries queries, Collection<Table> tables) throws SQLException;
    }

    /** The statement that drops a temporary table without ending the transaction. */
    String dropTemporary(String name);

    /** Whether a table's own definition may make an INSERT or an UPDATE delete rows. It errs towards yes. */
    boolean mayReplaceRows(Supplier<String> definition);

    /** Runs the triggers that would otherwise wait for the commit, and so escape the check. */
    void runDeferredWork(JobTransaction transaction) throws SQLException;
}
