package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The names of the columns of many tables. An engine with a query for them is asked once, or once a schema. */
final class ColumnNames {
    private ColumnNames() {}

    static Map<Table, List<String>> read(
            SqlEngine engine, Connection connection, SqlCatalog catalog, List<Table> tables) throws SQLException {
        String query = engine.script.text("column names");
        if (query.isEmpty()) {
            return tableByTable(engine, connection, tables);
        }
        List<String[]> rounds = query.contains("?")
                ? tables.stream()
                        .map(Table::schema)
                        .distinct()
                        .map(schema -> new String[] {schema})
                        .toList()
                : List.<String[]>of(new String[0]);
        Map<Table, List<String>> names = new HashMap<>();
        for (String[] parameters : rounds) {
            for (List<String> column : CatalogReader.rows(
                    connection,
                    query,
                    row -> List.of(row.getString(1), row.getString(2), row.getString(3)),
                    parameters)) {
                catalog.stored(column)
                        .ifPresent(table -> names.computeIfAbsent(table, unused -> new ArrayList<>())
                                .add(column.get(2)));
            }
        }
        return names;
    }

    private static Map<Table, List<String>> tableByTable(SqlEngine engine, Connection connection, List<Table> tables)
            throws SQLException {
        Map<Table, List<String>> names = new HashMap<>();
        for (Table table : tables) {
            try {
                names.put(
                        table,
                        engine.columns(connection, table).stream()
                                .map(Table.Column::name)
                                .toList());
            } catch (SQLException e) {
                // A view on a table that is gone has no columns to find.
                if (engine.isDisconnection(e)) {
                    throw e;
                }
            }
        }
        return names;
    }
}
