package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.catalog.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Puts the parts of a catalog together, however they were read. */
public final class CatalogParts {
    /** One column of a key. */
    public record KeyPart(String id, Table.Key.Kind kind, String column, List<String> target, String targetColumn) {}

    private CatalogParts() {}

    public static List<Table.Key> keys(List<KeyPart> parts) {
        return parts.stream()
                .collect(Collectors.groupingBy(KeyPart::id, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(key -> new Table.Key(
                        key.get(0).kind(),
                        key.stream().map(KeyPart::column).toList(),
                        key.get(0).target(),
                        key.stream().map(KeyPart::targetColumn).toList()))
                .toList();
    }

    /** Table by table. */
    public static Map<Table, List<String>> columnNames(CatalogSource source, Connection connection, List<Table> tables)
            throws SQLException {
        Map<Table, List<String>> names = new HashMap<>();
        for (Table table : tables) {
            try {
                names.put(
                        table,
                        source.columns(connection, table).stream()
                                .map(Table.Column::name)
                                .toList());
            } catch (SQLException e) {
                // A view on a table that is gone has no columns to find.
                if (SqlEngine.Failure.of(e) == SqlEngine.Failure.DISCONNECTED) {
                    throw e;
                }
            }
        }
        return names;
    }
}
