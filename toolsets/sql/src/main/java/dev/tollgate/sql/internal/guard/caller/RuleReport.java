package dev.tollgate.sql.internal.guard.caller;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.guard.NamePattern;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What {@code tollgate check} says of row filters and masks. */
public final class RuleReport {
    private static final int MOST_NAMED = 50;

    private RuleReport() {}

    /**
     * Tries every entry on every allowed table that it holds for.
     *
     * @return a sentence for each table that is refused and each masked column that is indexed, and one for those that no filter covers
     * @throws ConfigException for an entry that cannot work
     */
    public static List<String> warnings(RuledTables ruled) {
        ruled.requireSound();
        Principal anyone = Principal.named("");
        VisibleCatalog access = ruled.accessOf(anyone);
        List<String> warnings = new ArrayList<>();
        Predicate<Table> covered = ruled.covered();
        List<String> open = new ArrayList<>();
        for (Table table : ruled.access.tables()) {
            ruled.masks(table).stream()
                    .filter(mask -> !ruled.columns(mask).isEmpty())
                    .forEach(ruled::sql);
            warnings.addAll(indexedMasks(ruled, table));
            try {
                ruled.filters(table).forEach(ruled::sql);
            } catch (ToolException refusal) {
                if (refusal.code() != ErrorCode.DENIED) {
                    throw refusal;
                }
                warnings.add(refusal.getMessage());
            }
            Optional<String> gap = access.allows(table) ? new ViewCoverage(ruled, anyone).gap(table) : Optional.empty();
            gap.ifPresent(warnings::add);
            if (gap.isEmpty()
                    && !covered.test(table)
                    && ruled.access.partitioned(table).filter(covered.negate()).isEmpty()) {
                open.add(ruled.catalog.spell(table));
            }
        }
        List<NamePattern> listed = ruled.rules.unfilteredTables();
        if (!ruled.rules.filters.isEmpty() && !open.isEmpty()) {
            String names = open.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                    + (open.size() > MOST_NAMED ? " and " + (open.size() - MOST_NAMED) + " more" : "");
            warnings.add(
                    "No row filter covers " + names
                            + (listed == null
                                    ? ", so every caller has all of their rows. Add filters, or list the tables that all may read in"
                                            + " unfiltered_tables, which hides the rest."
                                    : ". Such tables are hidden from filtered callers. Add filters, or list them in unfiltered_tables."));
        }
        for (NamePattern pattern : requireNonNullElse(listed, List.<NamePattern>of())) {
            if (ruled.access.matching(pattern).isEmpty()) {
                warnings.add("\"" + pattern + "\" in unfiltered_tables matches no table.");
            }
        }
        return warnings;
    }

    /** Rows may come in an index's order, which is that of the stored values. */
    private static List<String> indexedMasks(RuledTables ruled, Table table) {
        List<String> masked = ruled.masks(table).stream()
                .flatMap(mask -> ruled.columns(mask).stream())
                .distinct()
                .toList();
        List<TableDetails.Index> indexes =
                masked.isEmpty() || table.derived() ? List.of() : ruled.source.indexes(table);
        return masked.stream()
                .filter(column -> indexes.stream()
                        .anyMatch(index -> index.columns().contains(column)
                                || index.columns()
                                        .contains(ruled.catalog.dialect().quote(column))))
                .map(
                        column -> "The masked column " + ruled.catalog.spell(table) + "." + column
                                + " is in an index, so the order of rows can show how its stored values rank. A caller who may write to the table can find them by that.")
                .toList();
    }
}
