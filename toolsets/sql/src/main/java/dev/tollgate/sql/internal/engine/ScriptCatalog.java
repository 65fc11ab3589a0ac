package dev.tollgate.sql.internal.engine;

import static dev.tollgate.sql.internal.jdbc.JdbcRows.rows;
import static dev.tollgate.sql.internal.jdbc.JdbcRows.text;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.catalog.Routine;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.guard.caller.RuleSource;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads a catalog with an engine's own queries, which give their columns in the same order on every engine. The script
 * must have every part; one that is empty says that the engine has no such thing.
 */
public abstract class ScriptCatalog implements CatalogSource {
    private static final List<String> PARTS = List.of(
            "database",
            "path",
            "tables",
            "structure",
            "routines",
            "columns",
            "column names",
            "keys",
            "indexes",
            "row security",
            "definition",
            "function text",
            "cascades",
            "no rollback",
            "write effects",
            "powers",
            "writable");

    protected final SqlSections script;
    private final boolean writable;

    /** @param writable whether any tool may write */
    protected ScriptCatalog(SqlSections script, boolean writable) {
        PARTS.forEach(script::require);
        this.script = script;
        this.writable = writable;
    }

    /** How the engine reads SQL on this connection. */
    protected abstract SqlDialect dialect(Connection connection) throws SQLException;

    /** Adds what the queries cannot know. */
    protected abstract Table refine(Table table);

    /** The labels that the name of an enum type spells out. */
    protected abstract List<String> labels(String type);

    @Override
    public final SqlCatalog catalog(Connection connection, Function<Table, List<Table.Column>> columns)
            throws SQLException {
        Set<String> structure = script.words("structure");
        List<Table> tables = rows(connection, script.text("tables"), row -> refine(table(row, structure)));
        List<Routine> routines = rows(
                connection,
                script.text("routines"),
                row -> new Routine(
                        Routine.Route.valueOf(row.getString(1)),
                        SqlDialect.lower(row.getString(2)),
                        SqlDialect.lower(row.getString(3)),
                        SqlDialect.lower(row.getString(4))));
        return new SqlCatalog(
                dialect(connection),
                JdbcRows.value(connection, script.text("database")),
                rows(connection, script.text("path"), row -> row.getString(1)),
                tables,
                routines,
                columns);
    }

    private static Table table(ResultSet row, Set<String> structure) throws SQLException {
        Table.Origin origin = Table.Origin.valueOf(row.getString(5));
        String name = row.getString(2);
        boolean structural = origin == Table.Origin.SYSTEM
                && structure.contains(SqlDialect.lower(name))
                && Set.of("information_schema", "pg_catalog", "main").contains(row.getString(1));
        return new Table(
                row.getString(1),
                name,
                row.getString(3),
                text(row, 4),
                structural ? Table.Origin.STRUCTURE : origin,
                list(text(row, 6)).stream()
                        .map(parent -> Json.asList(parent).stream()
                                .map(String::valueOf)
                                .toList())
                        .toList(),
                row.getBoolean(8),
                text(row, 7),
                "");
    }

    @Override
    public final List<Table.Column> columns(Connection connection, Table table) throws SQLException {
        return about(connection, "columns", table, row -> {
            // An engine whose types have names of their own tells three things more.
            boolean more = row.getMetaData().getColumnCount() > 6;
            String marks = text(row, 6);
            return new Table.Column(
                    row.getString(1),
                    text(row, 2),
                    row.getBoolean(3),
                    row.getString(4),
                    text(row, 5),
                    more && row.getBoolean(7),
                    more ? text(row, 8) : "",
                    more ? list(text(row, 9)).stream().map(String::valueOf).toList() : labels(text(row, 2)),
                    Stream.of(Table.Mark.values())
                            .filter(mark -> marks.contains(mark.name()))
                            .collect(Collectors.toUnmodifiableSet()));
        });
    }

    /** An engine with a query for them is asked once, or once a schema. */
    @Override
    public final Map<Table, List<String>> columnNames(Connection connection, SqlCatalog catalog, List<Table> tables)
            throws SQLException {
        String query = script.text("column names");
        if (query.isEmpty()) {
            return CatalogParts.columnNames(this, connection, tables);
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
            for (List<String> column : rows(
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

    @Override
    public final List<Table.Key> keys(Connection connection, Table table) throws SQLException {
        return CatalogParts.keys(about(
                connection,
                "keys",
                table,
                row -> new CatalogParts.KeyPart(
                        row.getString(1),
                        Table.Key.Kind.valueOf(row.getString(2)),
                        text(row, 3),
                        text(row, 5).isEmpty() ? List.of() : List.of(text(row, 4), text(row, 5)),
                        text(row, 6))));
    }

    @Override
    public final TableDetails details(Connection connection, Table table) throws SQLException {
        return new TableDetails(
                keys(connection, table),
                Indexes.of(about(connection, "indexes", table, Indexes.Part::read)),
                String.join(" ", facts(connection, "row security", table)));
    }

    @Override
    public final String definition(Connection connection, Table table) throws SQLException {
        return String.join(" ", facts(connection, "definition", table));
    }

    @Override
    public final String functionText(Connection connection, String name) throws SQLException {
        List<String> texts = rows(connection, script.text("function text"), row -> text(row, 1), name);
        return texts.contains("") ? "" : String.join(" ", texts);
    }

    @Override
    public final List<RuleSource.Cascade> cascades(Connection connection, SqlCatalog catalog, Table parent)
            throws SQLException {
        Map<List<String>, RuleSource.Cascade> keys = new LinkedHashMap<>();
        for (List<String> part : about(
                connection,
                "cascades",
                parent,
                row -> List.of(
                        text(row, 1),
                        text(row, 2),
                        text(row, 3),
                        text(row, 4),
                        text(row, 5),
                        String.valueOf(row.getBoolean(6)),
                        String.valueOf(row.getBoolean(7)),
                        String.valueOf(row.getBoolean(8))))) {
            catalog.stored(part).ifPresent(child -> {
                RuleSource.Cascade key = keys.computeIfAbsent(
                        part.subList(0, 3),
                        unused -> new RuleSource.Cascade(
                                child,
                                new ArrayList<>(),
                                new ArrayList<>(),
                                Boolean.parseBoolean(part.get(5)),
                                Boolean.parseBoolean(part.get(6)),
                                Boolean.parseBoolean(part.get(7))));
                key.columns().add(part.get(3));
                key.parentColumns().add(part.get(4));
            });
        }
        return List.copyOf(keys.values());
    }

    @Override
    public final List<String> writeEffects(Connection connection, Table table) throws SQLException {
        return facts(connection, "write effects", table);
    }

    @Override
    public final List<String> excessPowers(Connection connection) throws SQLException {
        List<String> powers = new ArrayList<>(rows(connection, script.text("powers"), row -> row.getString(1)));
        if (!writable && !rows(connection, script.text("writable"), row -> "").isEmpty()) {
            powers.add("may change tables");
        }
        return powers;
    }

    /** The answer of the script's part for {@link #whyNoRollback}. */
    protected final String noRollback(Connection connection, Table table) throws SQLException {
        return facts(connection, "no rollback", table).stream().findFirst().orElse("");
    }

    protected final List<String> facts(Connection connection, String part, Table table) throws SQLException {
        return about(connection, part, table, row -> text(row, 1));
    }

    private <T> List<T> about(Connection connection, String part, Table table, JdbcRows.Reader<T> reader)
            throws SQLException {
        return rows(connection, script.text(part), reader, table.schema(), table.name());
    }

    private static List<Object> list(String json) {
        return json.isEmpty() ? List.of() : Json.asList(Json.parse(json));
    }
}
