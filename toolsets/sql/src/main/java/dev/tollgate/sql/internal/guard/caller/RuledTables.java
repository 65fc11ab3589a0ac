package dev.tollgate.sql.internal.guard.caller;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.NamePattern;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which filters and masks hold for which tables of one catalog. Thread-safe. */
public final class RuledTables {
    /** With more, the names of all columns are read at once. */
    private static final int MASKS_READ_SINGLY = 20;

    /**
     * An entry where it holds.
     *
     * @param label the name by which its SQL may call the table
     * @param above whether the table is only a parent of one that the entry is meant for
     */
    record Rule(CallerRules.Entry entry, Table table, String label, boolean above) {}

    final VisibleCatalog access;
    final SqlCatalog catalog;
    final EngineRules engine;
    final CallerRules rules;
    final RuleSource source;
    final ViewSources views;

    private final Map<Table, List<Rule>> filters = new HashMap<>();
    private final Map<Table, List<Rule>> masks = new HashMap<>();
    private final Map<String, List<Table>> reach = new HashMap<>();
    private final Map<List<Object>, RuleSql> expressions = new ConcurrentHashMap<>();
    private final Map<Table, List<Table.Key>> keys = new ConcurrentHashMap<>();
    private final Map<Table, List<RuleSource.Cascade>> cascades = new ConcurrentHashMap<>();
    private final Map<Table, String> definitions = new ConcurrentHashMap<>();

    private final Map<Table, Boolean> triggered = new ConcurrentHashMap<>();
    private final Lazy<VisibleCatalog> ofFilteredCallers = new Lazy<>(this::withoutUncovered);
    private volatile boolean sound;

    public RuledTables(VisibleCatalog access, EngineRules engine, CallerRules rules, RuleSource source) {
        this.access = access;
        this.catalog = access.catalog();
        this.engine = engine;
        this.rules = rules;
        this.source = source;
        this.views = new ViewSources(catalog, engine, source);
        rules.filters.forEach(filter -> spread(filter, filter.pattern().tables(catalog, 0), filters));
        rules.masks.forEach(mask -> spread(mask, mask.pattern().tables(catalog, 1), masks));
    }

    public ViewSources views() {
        return views;
    }

    /** The tables that a caller may use. */
    public VisibleCatalog accessOf(Principal caller) {
        return rules.unfilteredTables() != null && rules.filters(caller) ? ofFilteredCallers.get() : access;
    }

    public boolean isFiltered(Table table, Principal caller) {
        return !filters(table, caller).isEmpty();
    }

    /** By masked column, the type that the caller gets. */
    public Map<String, String> maskedTypes(Table table, Principal caller) {
        Map<String, Rule> own = masks(table, caller);
        Map<String, String> types = new HashMap<>();
        for (Table.Column column : catalog.columns(table)) {
            Rule mask = own.get(column.name());
            if (mask != null) {
                String type = sql(mask).type();
                boolean same = type.isEmpty() || ValueKind.of(type) == ValueKind.of(column);
                types.put(column.name(), same ? column.type() : type);
            }
        }
        return types;
    }

    public List<RuleSource.Cascade> cascades(Table parent) {
        return remembered(cascades, parent, () -> source.cascades(parent));
    }

    /** The text that made a table, on an engine that keeps it. */
    public String definition(Table table) {
        return remembered(definitions, table, () -> source.definition(table));
    }

    /** The tables that the filters and masks of a table read, of those entries that have been used. */
    public Stream<Table> readByRulesOf(Table table) {
        return Stream.concat(filters(table).stream(), masks(table).stream())
                .flatMap(rule ->
                        Stream.ofNullable(expressions.get(List.of(rule.entry().key(), table))))
                .flatMap(sql -> sql.tables().stream());
    }

    public boolean hasTriggers(Table table) {
        return remembered(triggered, table, () -> catalog.below(table).stream().anyMatch(source::hasTriggers));
    }

    List<Table.Key> keys(Table table) {
        return remembered(keys, table, () -> source.keys(table));
    }

    FilterRules filterRules() {
        return engine.filters();
    }

    /** Whomever they bind. */
    List<Rule> filters(Table table) {
        return filters.getOrDefault(table, List.of());
    }

    List<Rule> filters(Table table, Principal caller) {
        return filters(table).stream()
                .filter(rule -> rule.entry().binds(caller))
                .toList();
    }

    /** Whomever they bind, and whether or not the table has their columns. */
    List<Rule> masks(Table table) {
        return masks.getOrDefault(table, List.of());
    }

    /** By column. Of several for one column, the last that binds the caller counts. */
    Map<String, Rule> masks(Table table, Principal caller) {
        Map<String, Rule> byColumn = new HashMap<>();
        for (Rule mask : masks(table)) {
            if (mask.entry().binds(caller)) {
                columns(mask).forEach(column -> byColumn.put(column, mask));
            }
        }
        return byColumn;
    }

    List<String> columns(Rule mask) {
        return catalog.columns(mask.table()).stream()
                .map(Table.Column::name)
                .filter(mask.entry().pattern().fromEnd(0)::matches)
                .toList();
    }

    /** @throws ConfigException if the entry cannot work on its table */
    RuleSql sql(Rule rule) {
        return remembered(expressions, List.of(rule.entry().key(), rule.table()), () -> RuleSql.prepare(rule, this));
    }

    /** A misspelt entry would leave the table that was meant open, so nothing runs until it is corrected. */
    void requireSound() {
        if (sound) {
            return;
        }
        for (CallerRules.Entry filter : rules.filters) {
            if (reachOf(filter).isEmpty()) {
                throw unmatched(filter, "table", access.tables().stream().map(Table::name));
            }
        }
        Map<Table, List<String>> readAtOnce =
                rules.masks.size() > MASKS_READ_SINGLY ? source.columnNames(List.copyOf(masks.keySet())) : null;
        Function<Table, Stream<String>> names = table -> readAtOnce == null
                ? catalog.columns(table).stream().map(Table.Column::name)
                : readAtOnce.getOrDefault(table, List.of()).stream();
        for (CallerRules.Entry mask : rules.masks) {
            if (reachOf(mask).stream()
                    .noneMatch(
                            table -> names.apply(table).anyMatch(mask.pattern().fromEnd(0)::matches))) {
                throw unmatched(
                        mask, "column", reachOf(mask).stream().limit(200).flatMap(names));
            }
        }
        sound = true;
    }

    /** Whether a filter holds for the table, or config says that it needs none. */
    Predicate<Table> covered() {
        Set<Table> listed = requireNonNullElse(rules.unfilteredTables(), List.<NamePattern>of()).stream()
                .flatMap(pattern -> access.matching(pattern).stream())
                .flatMap(table -> catalog.below(table).stream())
                .collect(Collectors.toSet());
        return table -> filters.containsKey(table) || listed.contains(table);
    }

    private VisibleCatalog withoutUncovered() {
        return access.only(covered());
    }

    /** A rule holds for a table's partitions and children, and for every table above any of those. */
    private void spread(CallerRules.Entry entry, List<Table> named, Map<Table, List<Rule>> byTable) {
        List<Table> matches = named.stream()
                .filter(table -> table.origin() == Table.Origin.USER || table.origin() == Table.Origin.NEIGHBOUR)
                .toList();
        Map<Table, Rule> family = new LinkedHashMap<>();
        matches.forEach(table -> family.put(table, new Rule(entry, table, table.name(), false)));
        for (Table table : matches) {
            catalog.below(table)
                    .forEach(child -> family.putIfAbsent(child, new Rule(entry, child, table.name(), false)));
        }
        for (Rule rule : List.copyOf(family.values())) {
            catalog.above(rule.table())
                    .forEach(parent -> family.putIfAbsent(parent, new Rule(entry, parent, rule.label(), true)));
        }
        family.forEach((table, rule) ->
                byTable.computeIfAbsent(table, unused -> new ArrayList<>()).add(rule));
        // A table of the same name in another database, such as a copy for staging, must not make an entry seem to
        // match.
        boolean namesSchema = entry.pattern().size() > (entry.isFilter() ? 1 : 2);
        reach.put(
                entry.key(),
                family.keySet().stream()
                        .filter(table -> namesSchema || table.origin() == Table.Origin.USER || access.allows(table))
                        .toList());
    }

    private List<Table> reachOf(CallerRules.Entry entry) {
        return requireNonNull(reach.get(entry.key()));
    }

    private static ConfigException unmatched(CallerRules.Entry entry, String what, Stream<String> names) {
        return new ConfigException(
                entry.key(),
                entry.key() + " matches no " + what + "."
                        + Spelling.suggestion(
                                entry.pattern().fromEnd(0).text(),
                                names.distinct().toList()));
    }

    /** Not under the map's lock, where a second caller could not be interrupted. */
    static <K, V> V remembered(Map<K, V> known, K key, Supplier<V> reader) {
        V value = known.get(key);
        if (value == null) {
            value = reader.get();
            known.put(key, value);
        }
        return value;
    }
}
