package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.Principal;
import dev.tollgate.sql.internal.catalog.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Whether a view would be a way round the filters and masks that bind one caller. */
final class ViewCoverage {
    private final RuledTables ruled;
    private final Principal caller;

    ViewCoverage(RuledTables ruled, Principal caller) {
        this.ruled = ruled;
        this.caller = caller;
    }

    /** Why the view is refused, if it is. */
    Optional<String> gap(Table view) {
        if (!view.derived()) {
            return Optional.empty();
        }
        ViewSources.Sources sources = ruled.views.of(view);
        List<String> keys = new ArrayList<>();
        if (!coversFilters(view, sources)) {
            keys.add("row_filters");
        }
        if (!coversMasks(view, sources)) {
            keys.add("masked_columns");
        }
        return keys.isEmpty()
                ? Optional.empty()
                : Optional.of("The view " + ruled.catalog.spell(view)
                        + " may show what is kept from some callers. It is refused to them until it has its own entry in "
                        + String.join(" and ", keys) + ".");
    }

    private boolean coversFilters(Table view, ViewSources.Sources sources) {
        List<CallerRules.Entry> own =
                ruled.filters(view).stream().map(RuledTables.Rule::entry).toList();
        if (own.stream().anyMatch(entry -> !entry.pattern().fromEnd(0).isWild())) {
            return true;
        }
        Stream<CallerRules.Entry> needed = sources.complete()
                ? sources.tables().stream()
                        .flatMap(table -> ruled.filters(table).stream())
                        .map(RuledTables.Rule::entry)
                : ruled.rules.filters.stream();
        return needed.filter(entry -> entry.binds(caller))
                .allMatch(entry -> own.stream().anyMatch(wide -> standsFor(wide, entry)));
    }

    /** An entry with a wildcard may have been written for other tables, so it counts only if it does the same job. */
    private boolean standsFor(CallerRules.Entry wide, CallerRules.Entry needed) {
        boolean sameValues = !needed.bind().isEmpty() && sources(wide).containsAll(sources(needed));
        boolean sameText = wide.sql().equals(needed.sql()) && wide.bind().isEmpty();
        boolean saysSafe = wide.sql().strip().equalsIgnoreCase("true")
                && !wide.pattern().fromEnd(0).text().equals("*");
        return wide.binds(caller) && (sameValues || sameText || saysSafe);
    }

    /** A function that Java gives cannot be compared, so its parameter's name stands for it. */
    private static Set<Object> sources(CallerRules.Entry entry) {
        return entry.bind().entrySet().stream()
                .map(value -> value.getValue().form() instanceof Function
                        ? value.getKey()
                        : value.getValue().form())
                .collect(Collectors.toSet());
    }

    private boolean coversMasks(Table view, ViewSources.Sources sources) {
        if (!ruled.rules.masks(caller)) {
            return true;
        }
        Set<String> masked = ruled.masks(view, caller).keySet();
        Set<String> spokenFor = ruled.masks(view).stream()
                .filter(mask -> mask.entry().pattern().size() > 1
                        && !mask.entry().pattern().fromEnd(1).isWild())
                .flatMap(mask -> ruled.columns(mask).stream())
                .collect(Collectors.toSet());
        if (!sources.complete()) {
            return !spokenFor.isEmpty();
        }
        for (Table table : sources.tables()) {
            for (String column : table.derived() && !spokenFor.isEmpty()
                    ? Set.<String>of()
                    : ruled.masks(table, caller).keySet()) {
                Optional<String> namesake = ruled.catalog.columns(view).stream()
                        .map(Table.Column::name)
                        .filter(column::equalsIgnoreCase)
                        .findFirst();
                boolean shownAsStored = namesake.filter(name -> !masked.contains(name) && !spokenFor.contains(name))
                        .isPresent();
                boolean onlyUnderItsName = namesake.isPresent() && ruled.views.onlyPassesOn(view, table, column);
                if (shownAsStored || (spokenFor.isEmpty() && !onlyUnderItsName)) {
                    return false;
                }
            }
        }
        return true;
    }
}
