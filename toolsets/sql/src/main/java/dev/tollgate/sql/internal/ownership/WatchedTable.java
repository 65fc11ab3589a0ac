package dev.tollgate.sql.internal.ownership;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.caller.WriteHint;
import java.util.List;

/**
 * A filtered table that a write may change.
 *
 * @param from its full name and its label
 * @param own the condition that a row is the caller's, by the data as it was before the write
 */
public record WatchedTable(
        Table table, List<Table.Column> columns, String from, String label, String own, WriteHint hint) {
    /** The opposite of {@code own}, which holds where that is NULL too. */
    public String others() {
        return "CASE WHEN " + own + " THEN 0 ELSE 1 END = 1";
    }
}
