package dev.tollgate.sql.internal.ownership;

import java.sql.SQLException;
import java.util.List;

/** What the database's check of a write must know of an engine. Each engine answers every question itself. */
public interface OwnershipRules {
    /** The name by which a query finds a temporary table. */
    String temporary(String name);

    /** The statements that fill a temporary table from a query. The last one holds the query. */
    List<String> createTemporary(String name, String query);

    /**
     * Starts to watch a table, just before the write.
     *
     * @param thorough whether the proof must come to a verdict, whatever that costs
     */
    OwnershipProof watch(CheckQueries queries, WatchedTable table, boolean thorough) throws SQLException;

    /** The statement that drops a temporary table without ending the transaction. */
    String dropTemporary(String name);
}
