package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.List;
import java.util.Map;

/** What row filters and masks need to know, and only the database can tell. */
public interface RuleSource {
    /**
     * What a query gave.
     *
     * @param problem the engine's complaint, or empty
     * @param type that of its first column
     * @param value the first value as text, or empty
     */
    record Probe(String problem, String type, String value) {}

    /**
     * A foreign key that passes a change of its parent on.
     *
     * @param setsOnDelete whether a deletion may set its columns, rather than delete its rows
     */
    record Cascade(
            Table child,
            List<String> columns,
            List<String> parentColumns,
            boolean onDelete,
            boolean onUpdate,
            boolean setsOnDelete) {}

    StatementModel model(SqlText query);

    Probe probe(String query);

    /** The text that defines a view or a virtual table; empty if it cannot be read. */
    String definition(Table table);

    /** The text of the user's functions of one name; empty if any cannot be read. */
    String functionText(String name);

    Map<Table, List<String>> columnNames(List<Table> tables);

    List<Table.Key> keys(Table table);

    /** Whether the database itself may hide some of the rows of a table, or of those behind a view. */
    boolean hasRowSecurity(Table table);

    boolean hasTriggers(Table table);

    List<TableDetails.Index> indexes(Table table);

    /** Those that refer to a table. */
    List<Cascade> cascades(Table parent);
}
