package dev.tollgate.sql.internal.catalog;

import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What a database held at one moment, and how it resolves names. Thread-safe. */
public final class SqlCatalog {
    private static final int MAX_READ_AHEAD = 16;

    private final SqlDialect dialect;
    private final String database;
    private final List<String> path;
    private final Map<List<String>, Table> tables = new LinkedHashMap<>();
    private final Map<Table, List<Table>> children = new HashMap<>();
    private final Lazy<Map<String, List<Table>>> byName = new Lazy<>(() -> index(Table::name));
    private final Lazy<Map<String, List<Table>>> bySchema = new Lazy<>(() -> index(Table::schema));
    private final Map<String, List<Routine>> routines;
    private final Function<Table, List<Table.Column>> columnReader;
    private final Map<Table, List<Table.Column>> columns = new ConcurrentHashMap<>();

    /** @param path the schemas in which a bare name is looked for, in order */
    public SqlCatalog(
            SqlDialect dialect,
            String database,
            List<String> path,
            List<Table> tables,
            List<Routine> routines,
            Function<Table, List<Table.Column>> columnReader) {
        this.dialect = dialect;
        this.database = database;
        this.path = path;
        tables.forEach(table -> this.tables.put(key(table.schema(), table.name()), table));
        this.routines = routines.stream().collect(Collectors.groupingBy(Routine::spelling));
        this.columnReader = columnReader;
        for (Table table : tables) {
            parents(table)
                    .forEach(parent -> children.computeIfAbsent(parent, unused -> new ArrayList<>())
                            .add(table));
        }
    }

    public SqlDialect dialect() {
        return dialect;
    }

    public String database() {
        return database;
    }

    public Collection<Table> tables() {
        return tables.values();
    }

    /** The tables of a name in any schema, in any case. */
    public List<Table> named(String name) {
        return byName.get().getOrDefault(name, List.of());
    }

    /** The same for the name of a schema. */
    public List<Table> inSchema(String schema) {
        return bySchema.get().getOrDefault(schema, List.of());
    }

    /** Its partitions, and the tables that inherit directly from it. */
    public List<Table> children(Table table) {
        return children.getOrDefault(table, List.of());
    }

    /** The table, then its parents at any height, the nearest first. */
    public List<Table> above(Table table) {
        return reach(table, this::parents);
    }

    /** The table, then its children at any depth. */
    public List<Table> below(Table table) {
        return reach(table, this::children);
    }

    /** Every column, denied or not. Read when first asked for. */
    public List<Table.Column> columns(Table table) {
        // Not under the map's lock, where a second caller could not be interrupted.
        List<Table.Column> known = columns.get(table);
        if (known == null) {
            known = columnReader.apply(table);
            columns.put(table, known);
        }
        return known;
    }

    /** Reads ahead the columns of some tables that an older copy was asked for. */
    public void readColumnsOf(SqlCatalog older) {
        older.columns.keySet().stream()
                .flatMap(table -> stored(List.of(table.schema(), table.name())).stream())
                .limit(MAX_READ_AHEAD)
                .forEach(this::columns);
    }

    public List<Routine> routines(String spelling) {
        return routines.getOrDefault(spelling, List.of());
    }

    public boolean isOnPath(String schema) {
        return path.stream().anyMatch(schema::equalsIgnoreCase);
    }

    /** The table that the engine takes this dotted name for. */
    public Optional<Table> resolve(List<SqlToken> name) {
        List<String> keys = name.stream().map(dialect::key).toList();
        String last = keys.get(keys.size() - 1);
        boolean inDatabase = keys.get(0).equals(dialect.key(database, true));
        return switch (keys.size()) {
            case 1 -> onPath(last);
            case 2 ->
                stored(keys)
                        .or(() -> inDatabase && dialect.has(Feature.DATABASE_BEFORE_TABLE)
                                ? onPath(last)
                                : Optional.empty())
                        .or(() -> standardView(keys));
            case 3 -> inDatabase ? stored(keys.subList(1, 3)) : Optional.empty();
            default -> Optional.empty();
        };
    }

    /** The table with this stored schema and name. */
    public Optional<Table> stored(List<String> name) {
        return name.isEmpty() ? Optional.empty() : Optional.ofNullable(tables.get(key(name.get(0), name.get(1))));
    }

    public Optional<Table> onPath(String name) {
        for (String schema : path) {
            Table table = tables.get(key(schema, name));
            if (table != null) {
                return Optional.of(table);
            }
        }
        return Optional.empty();
    }

    /** Whether the table's name alone means this table. */
    public boolean isBare(Table table) {
        return onPath(table.name()).filter(table::equals).isPresent();
    }

    /** The shortest name that works in a query. */
    public String spell(Table table) {
        return (isBare(table) ? "" : dialect.spell(table.schema()) + ".") + dialect.spell(table.name());
    }

    /** The name that policy rules see: {@link #spell}, in lower case and without quotes. */
    public String canonical(Table table) {
        return ((isBare(table) ? "" : table.schema() + ".") + table.name()).toLowerCase(Locale.ROOT);
    }

    /** A name that no CTE can capture. */
    public String qualify(Table table) {
        return (table.schema().isEmpty() ? "" : dialect.quote(table.schema()) + ".") + dialect.quote(table.name());
    }

    private Optional<Table> standardView(List<String> keys) {
        return dialect.has(Feature.CASELESS_INFORMATION_SCHEMA) && keys.get(0).equalsIgnoreCase("information_schema")
                ? stored(List.of("information_schema", keys.get(1).toUpperCase(Locale.ROOT)))
                : Optional.empty();
    }

    private List<String> key(String schema, String name) {
        return List.of(dialect.key(schema, true), dialect.key(name, true));
    }

    private List<Table> parents(Table table) {
        return table.parents().stream()
                .flatMap(parent -> stored(parent).stream())
                .toList();
    }

    private static List<Table> reach(Table start, Function<Table, List<Table>> step) {
        List<Table> reached = new ArrayList<>(List.of(start));
        Set<Table> seen = new HashSet<>(reached);
        for (int i = 0; i < reached.size(); i++) {
            step.apply(reached.get(i)).stream().filter(seen::add).forEach(reached::add);
        }
        return reached;
    }

    private Map<String, List<Table>> index(Function<Table, String> part) {
        return tables().stream()
                .collect(Collectors.groupingBy(
                        part, () -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER), Collectors.toList()));
    }
}
