package dev.tollgate.sql.internal.guard;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlOutline.Reference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Which filters and masks hold for which tables of one catalog, and their SQL as it can be sent. Thread-safe. */
public final class RuledTables {
    /** What only the database can tell. */
    public interface Source {
        SqlOutline outline(SqlRequest request);

        /** The engine's complaint about a query, or empty. */
        String problem(String query);

        /** The text that defines a view, or in SQLite any table; empty if there is none, or it cannot be read. */
        String definition(Table table);

        /** The columns that the engine computes, where a write cannot return them. */
        List<String> generatedColumns(Table table);
    }

    final VisibleCatalog access;
    final Source source;
    final ViewSources views;
    private final CallerRules rules;
    private final SqlCatalog catalog;
    private final Map<CallerRules.Entry, Map<Table, String>> reach = new LinkedHashMap<>();
    private final Map<List<Object>, SqlText> expressions = new ConcurrentHashMap<>();
    private final Map<List<CallerRules.Entry>, VisibleCatalog> withoutMasked = new ConcurrentHashMap<>();
    private volatile boolean sound;

    public RuledTables(VisibleCatalog access, CallerRules rules, Source source) {
        this.access = access;
        this.rules = rules;
        this.source = source;
        this.views = new ViewSources(access, source::definition);
        this.catalog = access.catalog();
        rules.filters.forEach(filter ->
                reach.put(filter, family(table -> filter.pattern().matchesEnd(table.schema(), table.name()))));
        rules.masks.forEach(mask -> reach.put(
                mask,
                family(table -> mask.pattern().size() == 1 || mask.pattern().matchesTable(table))));
    }

    public ViewSources views() {
        return views;
    }

    CallerRules rules() {
        return rules;
    }

    /** A rule holds for a table's partitions and for the tables above it, each under the name of the one that matched. */
    private Map<Table, String> family(Predicate<Table> named) {
        Map<Table, String> family = new HashMap<>();
        Predicate<Table> matches =
                named.and(table -> table.origin() == Table.Origin.USER || table.origin() == Table.Origin.NEIGHBOUR);
        for (Table table : catalog.tables()) {
            if (matches.test(table)) {
                family.put(table, table.name());
                access.lineage(table).forEach(above -> family.putIfAbsent(above, table.name()));
            } else if (!table.parent().isEmpty()) {
                access.lineage(table)
                        .filter(matches)
                        .findFirst()
                        .ifPresent(above ->
                                access.lineage(table).forEach(member -> family.putIfAbsent(member, above.name())));
            }
        }
        return family;
    }

    private Map<Table, String> reachOf(CallerRules.Entry entry) {
        return requireNonNull(reach.get(entry));
    }

    List<CallerRules.Entry> filters(Table table, Principal caller) {
        return rules.filters.stream()
                .filter(filter -> filter.binds(caller) && reachOf(filter).containsKey(table))
                .toList();
    }

    /** The name by which the table's filters and masks may call it. */
    String label(Table table) {
        return reach.values().stream()
                .flatMap(family -> Stream.ofNullable(family.get(table)))
                .findFirst()
                .orElse(table.name());
    }

    /** By column. Of several for one column, the last that binds the caller counts. */
    Map<String, CallerRules.Entry> masks(Table table, Principal caller) {
        Map<String, CallerRules.Entry> masks = new HashMap<>();
        rules.masks.stream()
                .filter(mask -> mask.binds(caller))
                .forEach(mask -> columns(mask, table).forEach(column -> masks.put(column, mask)));
        return masks;
    }

    public Set<String> maskedColumns(Table table, Principal caller) {
        return masks(table, caller).keySet();
    }

    public boolean isFiltered(Table table, Principal caller) {
        return !filters(table, caller).isEmpty();
    }

    private List<String> columns(CallerRules.Entry mask, Table table) {
        return reachOf(mask).containsKey(table)
                ? catalog.columns(table).stream()
                        .map(Table.Column::name)
                        .filter(mask.pattern().fromEnd(0)::matches)
                        .toList()
                : List.of();
    }

    /** The catalog as if these masks' columns were denied, which is how the target of a write must treat them. */
    VisibleCatalog denying(Collection<CallerRules.Entry> masks) {
        return withoutMasked.computeIfAbsent(masks.stream().distinct().toList(), active -> {
            GuardRules own = access.rules();
            List<NamePattern> denied = Stream.concat(
                            own.deniedColumns().stream(), active.stream().map(CallerRules.Entry::pattern))
                    .toList();
            return new VisibleCatalog(
                    catalog, new GuardRules(own.allowedTables(), denied, own.allowedFunctions(), rules));
        });
    }

    /** A misspelt entry would leave the table that was meant open, so nothing runs until it is corrected. */
    void requireSound() {
        if (sound) {
            return;
        }
        for (CallerRules.Entry entry : reach.keySet()) {
            boolean mask = rules.masks.contains(entry);
            if (reachOf(entry).keySet().stream()
                    .noneMatch(table -> !mask || !columns(entry, table).isEmpty())) {
                List<String> names = (mask
                                ? reachOf(entry).keySet().stream()
                                        .limit(200)
                                        .flatMap(table -> catalog.columns(table).stream())
                                        .map(Table.Column::name)
                                : access.tables().stream().map(Table::name))
                        .distinct()
                        .toList();
                throw new ConfigException(
                        entry.key(),
                        entry.key() + " matches no " + (mask ? "column." : "table.")
                                + Spelling.suggestion(entry.pattern().fromEnd(0).text(), names));
            }
        }
        sound = true;
    }

    /**
     * Tries every entry on every allowed table that it holds for.
     *
     * @return a sentence for each view that is refused
     * @throws ConfigException for one that cannot work
     */
    public List<String> check() {
        requireSound();
        reach.forEach((entry, tables) -> tables.keySet().stream()
                .filter(table -> access.allows(table)
                        && (rules.filters.contains(entry)
                                || !columns(entry, table).isEmpty()))
                .forEach(table -> expression(entry, table)));
        return access.tables().stream()
                .map(table -> wayRound(table, Principal.named("")))
                .filter(reason -> !reason.isEmpty())
                .toList();
    }

    /** Why this view would get round a rule that binds the caller; empty if it would not. */
    String wayRound(Table view, Principal caller) {
        if (!views.isDerived(view)) {
            return "";
        }
        Set<Table> below = new HashSet<>();
        boolean known = views.collect(view, below);
        // A pattern that happens to match the view says nothing of the other entries on its tables.
        boolean filtered = rules.filters.stream()
                        .noneMatch(filter -> reachOf(filter).containsKey(view)
                                && !filter.pattern().fromEnd(0).isWild())
                && rules.filters.stream()
                        .anyMatch(filter -> filter.binds(caller)
                                && !reachOf(filter).containsKey(view)
                                && (!known
                                        || !Collections.disjoint(
                                                below, reachOf(filter).keySet())));
        List<CallerRules.Entry> onView = rules.masks.stream()
                .filter(mask ->
                        mask.pattern().size() > 1 && !columns(mask, view).isEmpty())
                .toList();
        boolean masked =
                onView.stream().allMatch(mask -> mask.pattern().fromEnd(1).isWild())
                        && rules.masks.stream()
                                .anyMatch(mask -> mask.binds(caller)
                                        && !onView.contains(mask)
                                        && (!known
                                                || below.stream()
                                                        .anyMatch(table -> !columns(mask, table)
                                                                .isEmpty())));
        String keys =
                filtered && masked ? "row_filters and masked_columns" : filtered ? "row_filters" : "masked_columns";
        return filtered || masked
                ? "The view " + catalog.spell(view)
                        + " may show what is kept from some callers. It is refused to them until it has its own entry in "
                        + keys + "."
                : "";
    }

    /**
     * An entry's SQL, with every table in it qualified so that no CTE of the agent's can stand in for one. It is tried
     * by itself, since inside a statement a column that the table lacks would be looked for among the agent's.
     */
    SqlText expression(CallerRules.Entry entry, Table table) {
        SqlText known = expressions.get(List.of(entry, table));
        if (known != null) {
            return known;
        }
        try {
            SqlText written =
                    SqlLexer.read(entry.sql(), catalog.dialect(), entry.bind().keySet());
            known = SqlLexer.read(
                    qualified(written, entry), catalog.dialect(), entry.bind().keySet());
        } catch (ToolException e) {
            throw new ConfigException(entry.key(), entry.key() + " cannot be read. " + e.getMessage(), e);
        }
        List<Edit> nulls = new ArrayList<>();
        for (int i = 0; i < known.size(); i++) {
            if (known.at(i).kind() == SqlToken.Kind.PARAMETER) {
                nulls.add(new Edit(i, i, " NULL "));
            } else if (known.at(i).kind() == SqlToken.Kind.QUOTED_NAME
                    && catalog.dialect().has(SqlDialect.Trait.SQLITE_TOKENS)) {
                // SQLite takes an unknown name in double quotes for a string, but not one in backticks.
                nulls.add(new Edit(i, i, " `" + known.at(i).text().replace("`", "``") + "` "));
            }
        }
        String from =
                " FROM " + catalog.qualify(table) + " " + catalog.dialect().quote(label(table));
        String problem = source.problem(
                rules.filters.contains(entry)
                        ? "SELECT 1" + from + " WHERE (" + known.edited(nulls) + ") LIMIT 0"
                        : "SELECT (" + known.edited(nulls) + ")" + from + " LIMIT 0");
        if (!problem.isEmpty()) {
            throw new ConfigException(
                    entry.key(),
                    entry.key() + " does not work on " + catalog.spell(table) + ". The database says: " + problem);
        }
        expressions.put(List.of(entry, table), known);
        return known;
    }

    private String qualified(SqlText written, CallerRules.Entry entry) {
        String text = written.edited(List.of());
        if (written.tokens().stream()
                .noneMatch(token -> Set.of("select", "from", "table", "in").contains(token.word()))) {
            return text;
        }
        SqlRequest query = SqlRequest.of(SqlLexer.read(
                "SELECT (" + text + ")", catalog.dialect(), entry.bind().keySet()));
        List<Edit> edits = new ArrayList<>(List.of(new Edit(0, 0, "")));
        for (Reference reference : source.outline(query).references()) {
            if (reference.binding() == SqlOutline.Binding.TABLE) {
                Table table = catalog.resolve(query.body().name(reference.first(), reference.last()))
                        .orElseThrow(() -> ToolException.invalidArguments(
                                "There is no table " + query.body().source(reference.first(), reference.last()) + "."));
                edits.add(new Edit(reference.first(), reference.last(), " " + catalog.qualify(table) + " "));
            }
        }
        return query.body().edited(edits);
    }
}
