package dev.tollgate.sql.internal.guard.caller;

import static java.util.Objects.requireNonNull;

import dev.tollgate.Principal;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.MarkedSql;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One caller's row filters as conditions, with the values that they bind. It serves one statement. Not thread-safe. */
public final class CallerFilters {
    /** Starts the names of our parameters and temporary tables. */
    public static final String OURS = "tollgate_own_";

    final BoundValues values;

    private final RuledTables ruled;
    private final Principal caller;
    private final Map<List<Object>, String> parameters = new HashMap<>();

    public CallerFilters(RuledTables ruled, Principal caller) {
        this.ruled = ruled;
        this.caller = caller;
        this.values = new BoundValues(ruled.filterRules(), OURS);
    }

    public RuledTables ruled() {
        return ruled;
    }

    public SqlCatalog catalog() {
        return ruled.catalog;
    }

    public boolean filters(Table table) {
        return ruled.isFiltered(table, caller);
    }

    public boolean filtersAny() {
        return ruled.rules.filters(caller);
    }

    /** Whether the table has rows that are not the caller's. One that unfiltered_tables hides has only such rows. */
    public boolean limits(Table table) {
        return filters(table)
                || (ruled.access.allows(table) && !ruled.accessOf(caller).allows(table));
    }

    /** What the conditions call a table, in quotes. */
    public String label(Table table) {
        return ruled.catalog.dialect().quote(filters(table) ? labelToken(table).text() : table.name());
    }

    /** The table's full name and its label. */
    public String from(Table table) {
        return ruled.catalog.qualify(table) + " " + label(table);
    }

    /**
     * All of a table's filters as one condition in brackets.
     *
     * @param standIns gives a query for the filters to read in the place of a table
     */
    public String condition(Table table, Function<Table, Optional<String>> standIns) {
        return condition(table, new RuleSql.Place(labelToken(table), "", standIns));
    }

    public String condition(Table table) {
        return condition(table, other -> Optional.empty());
    }

    /** Whether a function in the table's filters may read one of some tables. */
    public boolean callsFunctionOn(Table table, Set<Table> others) {
        return sql(table)
                .map(RuleSql::readByFunctions)
                .anyMatch(sources ->
                        !sources.complete() || sources.tables().stream().anyMatch(read -> shows(read, others)));
    }

    /** Whether a table or view may show the rows of one of some tables. */
    public boolean shows(Table table, Set<Table> others) {
        return ruled.views.behind(table).stream().anyMatch(others::contains);
    }

    /** The columns of one table whose names stand in the filters of another, or of itself. */
    public List<String> mentioned(Table filtered, Table table) {
        return ruled.catalog.columns(table).stream()
                .map(Table.Column::name)
                .filter(column -> sql(filtered).anyMatch(filter -> filter.mentions(column)))
                .toList();
    }

    /** What is bound, by name. */
    public Map<String, Object> values() {
        return values.values();
    }

    /** @param others the names of the statement's own parameters */
    public MarkedSql mark(String text, Set<String> others) {
        Set<String> names = new HashSet<>(others);
        names.addAll(values().keySet());
        return MarkedSql.of(text, names, ruled.catalog.dialect(), ruled.engine);
    }

    String condition(Table table, RuleSql.Place place) {
        return ruled.filters(table, caller).stream()
                .map(filter -> ruled.sql(filter).text(place, (sql, token) -> parameter(filter, sql, token)))
                .collect(Collectors.joining(" AND ", "(", ")"));
    }

    boolean arePlain(Table table) {
        return sql(table).allMatch(RuleSql::isPlain);
    }

    SqlToken labelToken(Table table) {
        return sql(table).findFirst().orElseThrow().label();
    }

    private Stream<RuleSql> sql(Table table) {
        return ruled.filters(table, caller).stream().map(ruled::sql);
    }

    private String parameter(RuledTables.Rule filter, SqlText sql, int token) {
        return parameters.computeIfAbsent(List.of(filter.entry().key(), filter.table(), token), unused -> {
            Object value = requireNonNull(
                            filter.entry().bind().get(sql.at(token).text()))
                    .of(caller, "Table \"" + filter.table().name() + "\"");
            return values.bind(sql, token, value, ruled.sql(filter).comparedWith(token));
        });
    }
}
