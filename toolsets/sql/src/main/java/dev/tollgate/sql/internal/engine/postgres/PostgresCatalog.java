package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.ScriptCatalog;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** PostgreSQL's catalog. */
final class PostgresCatalog extends ScriptCatalog {
    private final BooleanSupplier standardStrings;

    PostgresCatalog(SqlSections script, boolean writable, BooleanSupplier standardStrings) {
        super(script, writable);
        this.standardStrings = standardStrings;
    }

    @Override
    protected SqlDialect dialect(Connection connection) {
        return new SqlDialect(new PostgresSyntax(standardStrings.getAsBoolean()));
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
        List<String> stamps;
        try (PreparedStatement query = connection.prepareStatement(script.text("stamps"))) {
            query.setObject(1, tables.stream().map(Table::name).toArray(String[]::new));
            stamps = JdbcRows.rows(query.executeQuery(), row -> row.getString(1));
        }
        return tables.stream()
                .collect(Collectors.toMap(
                        table -> table,
                        table -> stamps.stream()
                                .filter(stamp -> stamp.startsWith(table.identity()))
                                .findFirst()
                                .orElse("")));
    }

    @Override
    public String whyNoRollback(Connection connection, Table table) throws SQLException {
        return noRollback(connection, table);
    }
}
