package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.guard.caller.RuleSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads what an engine knows of its tables. Each engine answers every question itself. */
public interface CatalogSource {
    /** @param columns reads a table's columns when they are first asked for */
    SqlCatalog catalog(Connection connection, Function<Table, List<Table.Column>> columns) throws SQLException;

    List<Table.Column> columns(Connection connection, Table table) throws SQLException;

    /** The names of the columns of many tables. */
    Map<Table, List<String>> columnNames(Connection connection, SqlCatalog catalog, List<Table> tables)
            throws SQLException;

    List<Table.Key> keys(Connection connection, Table table) throws SQLException;

    TableDetails details(Connection connection, Table table) throws SQLException;

    /** The text of a view; empty if it cannot be read. */
    String definition(Connection connection, Table table) throws SQLException;

    /** The text of the user's functions of one name; empty if any cannot be read. */
    String functionText(Connection connection, String name) throws SQLException;

    /** The foreign keys that pass a change of the table, or of its partitions, on. */
    List<RuleSource.Cascade> cascades(Connection connection, SqlCatalog catalog, Table parent) throws SQLException;

    /**
     * For each table, a text that starts with its {@link Table#identity} and changes with its columns or its definition.
     * It is read for every call of a caller whom rules bind, so it must be cheap.
     */
    Map<Table, String> stamps(Connection connection, Collection<Table> tables) throws SQLException;

    /** Completes "Table x ..." if a write to it may outlast a rollback; else empty. */
    String whyNoRollback(Connection connection, Table table) throws SQLException;

    /** Any of {@code trigger}, {@code cascade} and {@code row security}. */
    List<String> writeEffects(Connection connection, Table table) throws SQLException;

    /** What the database user may do beyond need; each completes "The database user ...". */
    List<String> excessPowers(Connection connection) throws SQLException;
}
