package dev.tollgate.sql.internal.engine.sqlite;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.ScriptCatalog;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** SQLite's catalog. */
final class SqliteCatalog extends ScriptCatalog {
    private static final SqlDialect DIALECT = new SqlDialect(new SqliteSyntax());

    SqliteCatalog(SqlSections script, boolean writable) {
        super(script, writable);
    }

    @Override
    protected SqlDialect dialect(Connection connection) {
        return DIALECT;
    }

    @Override
    protected Table refine(Table table) {
        return table;
    }

    @Override
    protected List<String> labels(String type) {
        return List.of();
    }

    @Override
    public Map<Table, String> stamps(Connection connection, Collection<Table> tables) throws SQLException {
        String stamp = JdbcRows.value(connection, "PRAGMA schema_version") + ";";
        return tables.stream().collect(Collectors.toMap(table -> table, table -> stamp));
    }

    @Override
    public String whyNoRollback(Connection connection, Table table) {
        return "";
    }
}
