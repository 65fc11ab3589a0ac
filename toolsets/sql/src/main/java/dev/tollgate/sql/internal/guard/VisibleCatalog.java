package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.Table.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The part of a catalog that the rules let a caller see. Thread-safe. */
public final class VisibleCatalog {
    private final SqlCatalog catalog;
    private final GuardRules rules;
    private final boolean hidesTables;
    private final Set<Table> allowed = new HashSet<>();
    private final Map<Table, List<NamePattern>> columnRules = new HashMap<>();
    private final Lazy<Set<String>> userSchemas = new Lazy<>(this::userSchemas);
    private final Map<Table, Map<Boolean, List<Table.Column>>> columnsByDenial = new ConcurrentHashMap<>();

    public VisibleCatalog(SqlCatalog catalog, GuardRules rules) {
        this.catalog = catalog;
        this.rules = rules;
        this.hidesTables = rules.allowedTables() != null;
        rules.deniedColumns().stream().filter(pattern -> pattern.size() > 1).forEach(this::spread);
        List<NamePattern> patterns = rules.allowedTables();
        if (patterns != null) {
            patterns.forEach(pattern -> allowed.addAll(matching(pattern)));
            return;
        }
        // Catalog views would show the names of denied columns, and how many rows all callers have.
        boolean structure = rules.deniedColumns().isEmpty() && !rules.byCaller();
        for (Table table : catalog.tables()) {
            if (table.origin() == Origin.USER || (structure && table.origin() == Origin.STRUCTURE)) {
                allowed.add(table);
            }
        }
    }

    private VisibleCatalog(VisibleCatalog wider, Predicate<Table> kept) {
        this.catalog = wider.catalog;
        this.rules = wider.rules;
        this.hidesTables = true;
        columnRules.putAll(wider.columnRules);
        wider.allowed.stream().filter(kept).forEach(allowed::add);
    }

    /** The same, with fewer tables. */
    public VisibleCatalog only(Predicate<Table> kept) {
        return new VisibleCatalog(this, kept);
    }

    public SqlCatalog catalog() {
        return catalog;
    }

    public GuardRules rules() {
        return rules;
    }

    /** Whether some of the user's own tables may be kept from the caller. */
    public boolean hidesTables() {
        return hidesTables;
    }

    public boolean allows(Table table) {
        return allowed.contains(table);
    }

    /** The allowed tables by name, without the catalog views that nobody asked for. */
    public List<Table> tables() {
        return allowed.stream()
                .filter(table -> rules.allowedTables() != null || table.origin() == Origin.USER)
                .map(table -> Map.entry(
                        (catalog.isBare(table) ? "0" : "1") + catalog.canonical(table) + " " + table.name(), table))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    /** The allowed table that a person means by a name, with or without its quotes. */
    public Optional<Table> find(String name) {
        return NamePattern.parse(name, 2)
                .filter(pattern -> !pattern.fromEnd(0).isWild())
                .flatMap(this::named)
                .or(() -> catalog.onPath(name))
                .filter(this::allows);
    }

    /** The columns that are not denied. */
    public List<Table.Column> columns(Table table) {
        return columns(table, false);
    }

    List<Table.Column> deniedColumns(Table table) {
        return columns(table, true);
    }

    private List<Table.Column> columns(Table table, boolean denied) {
        Map<Boolean, List<Table.Column>> known = columnsByDenial.get(table);
        if (known == null) {
            known = catalog.columns(table).stream()
                    .collect(Collectors.partitioningBy(
                            column -> denies(table, column.name()), Collectors.toUnmodifiableList()));
            columnsByDenial.put(table, known);
        }
        return known.getOrDefault(denied, List.of());
    }

    public boolean denies(Table table, String column) {
        return Stream.concat(
                        rules.deniedColumns().stream().filter(pattern -> pattern.size() == 1),
                        columnRules.getOrDefault(table, List.of()).stream())
                .anyMatch(pattern -> pattern.fromEnd(0).matches(column));
    }

    /** The denied columns whose names stand in a text. */
    public List<String> deniedIn(Table table, String text) {
        String unquoted = text.replaceAll("([\"'`])\\1", "$1").toLowerCase(Locale.ROOT);
        return deniedColumns(table).stream()
                .map(Table.Column::name)
                .filter(name -> Pattern.compile(
                                "(?<![\\p{L}\\d])" + Pattern.quote(name.toLowerCase(Locale.ROOT)) + "(?![\\p{L}\\d])")
                        .matcher(unquoted)
                        .find())
                .toList();
    }

    /** Whether the table has denied columns, or is named by a rule and so could gain one at any moment. */
    public boolean hasDeniedColumns(Table table) {
        for (NamePattern pattern : columnRules.getOrDefault(table, List.of())) {
            if (!pattern.fromEnd(1).isWild()) {
                return true;
            }
        }
        return !rules.deniedColumns().isEmpty() && !deniedColumns(table).isEmpty();
    }

    /** The topmost allowed table that this one is a partition of. */
    public Optional<Table> partitioned(Table table) {
        return table.kind().equals("partition")
                ? catalog.above(table).stream().skip(1).filter(this::allows).reduce((lower, upper) -> upper)
                : Optional.empty();
    }

    /** The same for a table that is hidden and for one that does not exist. */
    public ToolException unavailable(String name, String listTool) {
        Map<String, String> spellings = new HashMap<>();
        for (Table table : tables()) {
            spellings.putIfAbsent(table.name(), catalog.spell(table));
            spellings.putIfAbsent(table.schema() + "." + table.name(), catalog.spell(table));
        }
        List<String> nearest = Spelling.nearest(name, spellings.keySet(), 3).stream()
                .map(spellings::get)
                .distinct()
                .toList();
        return new ToolException(
                ErrorCode.DENIED,
                "Table \"" + name.substring(0, Math.min(name.length(), 200)) + "\" is not available."
                        + (nearest.isEmpty() ? "" : " Did you mean " + String.join(" or ", nearest) + "?")
                        + " Call " + listTool + " to see those that are.");
    }

    /** A table and its partitions hold the same data, so a rule for one holds for those above and below it. */
    private void spread(NamePattern pattern) {
        Set<Table> bound = new HashSet<>();
        pattern.tables(catalog, 1).stream()
                .flatMap(table -> catalog.below(table).stream())
                .forEach(table -> bound.addAll(catalog.above(table)));
        bound.forEach(table ->
                columnRules.computeIfAbsent(table, unused -> new ArrayList<>()).add(pattern));
    }

    private Set<String> userSchemas() {
        return catalog.tables().stream()
                .filter(table -> table.origin() == Origin.USER)
                .map(Table::schema)
                .collect(Collectors.toSet());
    }

    public List<Table> matching(NamePattern pattern) {
        boolean wildSchema = pattern.size() == 2 && pattern.fromEnd(1).isWild();
        if (!wildSchema && !pattern.fromEnd(0).isWild()) {
            return named(pattern).stream().toList();
        }
        // Only a schema that is spelt out, and holds nothing else, opens the engine's own tables.
        boolean system = pattern.size() == 2 && !wildSchema;
        Set<String> users = userSchemas.get();
        boolean exactSchema = system
                && catalog.inSchema(pattern.fromEnd(1).text()).stream()
                        .anyMatch(table ->
                                table.schema().equals(pattern.fromEnd(1).text()));
        return similar(pattern)
                .filter(table ->
                        !exactSchema || table.schema().equals(pattern.fromEnd(1).text()))
                .filter(table -> (system && !users.contains(table.schema()))
                        || table.origin() == Origin.USER
                        || table.origin() == Origin.NEIGHBOUR)
                .toList();
    }

    /** The table of exactly that name; else the one that the engine would take; else the only one in another case. */
    private Optional<Table> named(NamePattern pattern) {
        List<Table> similar = similar(pattern).toList();
        List<Function<NamePattern.Part, String>> readings =
                List.of(NamePattern.Part::text, part -> catalog.dialect().key(part.text(), part.quoted()));
        for (Function<NamePattern.Part, String> reading : readings) {
            for (Table table : similar) {
                if (reading.apply(pattern.fromEnd(0)).equals(table.name())
                        && (pattern.size() == 1
                                || reading.apply(pattern.fromEnd(1)).equals(table.schema()))) {
                    return Optional.of(table);
                }
            }
        }
        return similar.size() == 1 ? Optional.of(similar.get(0)) : Optional.empty();
    }

    private Stream<Table> similar(NamePattern pattern) {
        return pattern.tables(catalog, 0).stream().filter(table -> pattern.size() == 2 || catalog.isBare(table));
    }
}
