package dev.tollgate.sql.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.catalog.Routine;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Reads a catalog with an engine's own queries, all of which give their columns in the same order. */
final class CatalogReader {
    @FunctionalInterface
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** One column of a key. */
    record KeyPart(String id, Table.Key.Kind kind, String column, List<String> target, String targetColumn) {}

    private CatalogReader() {}

    static SqlCatalog catalog(
            Connection connection,
            SqlSections script,
            SqlDialect dialect,
            UnaryOperator<Table> refine,
            Function<Table, List<Table.Column>> columns)
            throws SQLException {
        Set<String> structure = script.words("structure");
        List<Table> tables = rows(connection, script.text("tables"), row -> {
            Table.Origin origin = Table.Origin.valueOf(row.getString(5));
            String name = row.getString(2);
            boolean structural = origin == Table.Origin.SYSTEM
                    && structure.contains(SqlDialect.lower(name))
                    && Set.of("information_schema", "pg_catalog", "main").contains(row.getString(1));
            return refine.apply(new Table(
                    row.getString(1),
                    name,
                    row.getString(3),
                    text(row, 4),
                    structural ? Table.Origin.STRUCTURE : origin,
                    name(row, 6),
                    ""));
        });
        List<Routine> routines = rows(
                connection,
                script.text("routines"),
                row -> new Routine(
                        Routine.Route.valueOf(row.getString(1)),
                        SqlDialect.lower(row.getString(2)),
                        SqlDialect.lower(row.getString(3)),
                        SqlDialect.lower(row.getString(4))));
        return new SqlCatalog(
                dialect,
                value(connection, script.text("database")),
                rows(connection, script.text("path"), row -> row.getString(1)),
                tables,
                routines,
                columns);
    }

    static List<Table.Column> columns(
            Connection connection, SqlSections script, Table table, Function<String, List<String>> labels)
            throws SQLException {
        return rows(
                connection,
                script.text("columns"),
                row -> {
                    // Only PostgreSQL tells more than the six.
                    boolean more = row.getMetaData().getColumnCount() > 6;
                    return new Table.Column(
                            row.getString(1),
                            text(row, 2),
                            row.getBoolean(3),
                            row.getString(4),
                            text(row, 5),
                            more && row.getBoolean(7),
                            more ? text(row, 8) : "",
                            more ? labelsInJson(text(row, 9)) : labels.apply(text(row, 2)),
                            marks(text(row, 6)));
                },
                table.schema(),
                table.name());
    }

    private static Set<Table.Mark> marks(String words) {
        return Arrays.stream(Table.Mark.values())
                .filter(mark -> words.contains(mark.name()))
                .collect(Collectors.toUnmodifiableSet());
    }

    private static List<String> labelsInJson(String json) {
        return json.isEmpty()
                ? List.of()
                : Json.asList(Json.parse(json)).stream().map(String::valueOf).toList();
    }

    static List<Table.Key> keys(Connection connection, SqlSections script, Table table) throws SQLException {
        return keys(rows(
                connection,
                script.text("keys"),
                row -> new KeyPart(
                        row.getString(1),
                        Table.Key.Kind.valueOf(row.getString(2)),
                        text(row, 3),
                        name(row, 4),
                        text(row, 6)),
                table.schema(),
                table.name()));
    }

    static List<Table.Key> keys(List<KeyPart> parts) {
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

    static String value(Connection connection, String sql, String... parameters) throws SQLException {
        return rows(connection, sql, row -> text(row, 1), parameters).get(0);
    }

    /** No rows for an engine that has no such query. */
    static <T> List<T> rows(Connection connection, String sql, RowReader<T> reader, String... parameters)
            throws SQLException {
        if (sql.isEmpty()) {
            return List.of();
        }
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setString(i + 1, parameters[i]);
            }
            return rows(statement.executeQuery(), reader);
        }
    }

    static <T> List<T> rows(ResultSet result, RowReader<T> reader) throws SQLException {
        try (result) {
            List<T> rows = new ArrayList<>();
            while (result.next()) {
                rows.add(reader.read(result));
            }
            return rows;
        }
    }

    static String text(ResultSet row, int column) throws SQLException {
        return requireNonNullElse(row.getString(column), "");
    }

    private static List<String> name(ResultSet row, int schemaColumn) throws SQLException {
        String name = text(row, schemaColumn + 1);
        return name.isEmpty() ? List.of() : List.of(text(row, schemaColumn), name);
    }
}
