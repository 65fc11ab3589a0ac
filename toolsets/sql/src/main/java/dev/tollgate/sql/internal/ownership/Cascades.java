package dev.tollgate.sql.internal.ownership;

import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.caller.CallerFilters;
import dev.tollgate.sql.internal.guard.caller.RuleSource;
import dev.tollgate.sql.internal.guard.caller.WriteHint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Follows the foreign keys that pass a write on to other tables. */
final class Cascades {
    /** Beyond it, or round a cycle, any of the caller's rows counts as changed. */
    private static final int DEEPEST_TRACED = 4;

    private final CallerFilters filters;
    private final SqlCatalog catalog;

    Cascades(CallerFilters filters) {
        this.filters = filters;
        this.catalog = filters.catalog();
    }

    /** The tables that a write may change through keys. */
    Set<Table> reach(Table target, WriteHint hint) {
        Set<Table> reached = new LinkedHashSet<>();
        Deque<RuleSource.Cascade> pending = new ArrayDeque<>(keys(target, hint));
        while (!pending.isEmpty()) {
            Table child = pending.pop().child();
            if (reached.add(child)) {
                pending.addAll(keys(child, WriteHint.NONE));
            }
        }
        return reached;
    }

    /**
     * Queries that find a row if a key, at any depth, may carry the write to another caller's row, or may change whose a
     * row is.
     */
    List<String> probes(Table target, WriteHint hint) {
        String rows = hint.window().isEmpty() ? own(target) : own(target) + " AND (" + hint.window() + ")";
        return follow(target, rows, hint, List.of(), new HashSet<>());
    }

    private List<String> follow(
            Table parent, String rows, WriteHint hint, List<RuleSource.Cascade> path, Set<RuleSource.Cascade> widened) {
        List<String> probes = new ArrayList<>();
        for (RuleSource.Cascade key : keys(parent, hint)) {
            Table child = key.child();
            boolean matters = filters.limits(child)
                    || reach(child, WriteHint.NONE).stream().anyMatch(filters::limits);
            boolean widen = path.contains(key) || path.size() >= DEEPEST_TRACED;
            if (!matters || (widen && !widened.add(key))) {
                continue;
            }
            String referring = "(" + list(key.columns()) + ") IN (SELECT " + list(key.parentColumns()) + " FROM "
                    + filters.from(parent) + " WHERE " + (widen ? own(parent) : rows) + ")";
            if (filters.limits(child)) {
                String others = !filters.filters(child) || mayChangeOwner(key, hint)
                        ? ""
                        : " AND CASE WHEN " + own(child) + " THEN 0 ELSE 1 END = 1";
                probes.add("SELECT 1 FROM " + filters.from(child) + " WHERE " + referring + others + " LIMIT 1");
            }
            List<RuleSource.Cascade> longer =
                    Stream.concat(path.stream(), Stream.of(key)).toList();
            probes.addAll(follow(
                    child,
                    widen ? own(child) : referring,
                    widen ? WriteHint.NONE : passedOn(key, hint),
                    longer,
                    widened));
        }
        return probes;
    }

    private boolean mayChangeOwner(RuleSource.Cascade key, WriteHint hint) {
        List<String> deciding = filters.mentioned(key.child(), key.child());
        boolean indirect = deciding.isEmpty()
                || catalog.columns(key.child()).stream()
                        .anyMatch(column -> deciding.contains(column.name())
                                && column.marks().contains(Table.Mark.GENERATED));
        return sets(key, hint) && (indirect || deciding.stream().anyMatch(key.columns()::contains));
    }

    /** What the key does to its own table. */
    private static WriteHint passedOn(RuleSource.Cascade key, WriteHint hint) {
        boolean sets = sets(key, hint);
        return new WriteHint("", Optional.empty(), key.onDelete() && hint.mayDelete(), column -> sets, false);
    }

    private static boolean sets(RuleSource.Cascade key, WriteHint hint) {
        return (key.setsOnDelete() && hint.mayDelete())
                || (key.onUpdate() && key.parentColumns().stream().anyMatch(hint.mayAssign()));
    }

    private List<RuleSource.Cascade> keys(Table table, WriteHint hint) {
        if (!hint.mayDelete()
                && catalog.columns(table).stream().map(Table.Column::name).noneMatch(hint.mayAssign())) {
            return List.of();
        }
        return filters.ruled().cascades(table).stream()
                .filter(key -> (key.onDelete() && hint.mayDelete())
                        || (key.onUpdate() && key.parentColumns().stream().anyMatch(hint.mayAssign())))
                .toList();
    }

    private String own(Table table) {
        return filters.filters(table) ? filters.condition(table) : "1 = 1";
    }

    private String list(List<String> columns) {
        return columns.stream().map(catalog.dialect()::quote).collect(Collectors.joining(", "));
    }
}
