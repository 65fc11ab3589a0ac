package dev.tollgate.sql.internal.guard;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.List;
import java.util.Set;

/** What the guard must know of an engine's meaning, beyond its syntax. Each engine answers every question itself. */
public interface EngineRules {
    FunctionGuard.BuiltIn functions();

    /**
     * Checks the ways to reach a function or a table without calling it or naming it in FROM.
     *
     * @return the tables that the statement reaches so
     * @throws ToolException if one of those ways is not allowed
     */
    List<Table> checkIndirectUses(BoundStatement statement, FunctionGuard functions, SqlGuard guard);

    /** Whether a built-in function tells how large a table is. */
    boolean measuresSize(String function);

    /** Whether a built-in function reads a table, or runs a query, that it is given as a value. */
    boolean readsTablesByValue(String function);

    /** Whether the engine may have a view of this lower-case name that its catalog does not list. */
    boolean hasUnlistedView(String name);

    /** The columns that every table has without declaring them. */
    Set<String> rowIds();

    /** The other names of a table's integer key. */
    Set<String> keyAliases();

    /** Whether a token works on a stored table, but not on a subquery in its place. */
    boolean needsStoredTable(SqlText sql, int token);

    /** Whether a token may use columns that the statement does not name, in a way that the model has no part for. */
    boolean usesUnnamedColumns(SqlText sql, int token);

    /** Whether grouping by a stored table's key lets a query select its other columns, and a subquery's does not. */
    boolean groupsByKey();

    /** Asked only where {@link #groupsByKey} holds. */
    boolean canGroupBy(Table.Column column);

    /**
     * What the driver is sent for the parameter at a token.
     *
     * @param number its place among the parameters, from 1
     */
    String placeholder(SqlText sql, int token, int number);

    FilterRules filters();
}
