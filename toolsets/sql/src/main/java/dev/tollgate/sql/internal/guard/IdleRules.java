package dev.tollgate.sql.internal.guard;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.text.Spelling;
import dev.tollgate.sql.internal.catalog.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Finds the rules that match nothing, which is most often a misspelling. */
public final class IdleRules {
    private final VisibleCatalog access;

    public IdleRules(VisibleCatalog access) {
        this.access = access;
    }

    /** A sentence for each rule that does no harm by matching nothing that is allowed. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (NamePattern pattern : requireNonNullElse(access.rules().allowedTables(), List.<NamePattern>of())) {
            if (access.matching(pattern).isEmpty()) {
                warnings.add("\"" + pattern + "\" in allowed_tables matches no table.");
            }
        }
        for (NamePattern pattern : access.rules().deniedColumns()) {
            if (!matches(pattern, access.tables()) && matches(pattern, ownTables())) {
                warnings.add("\"" + pattern + "\" in denied_columns matches no column of an allowed table.");
            }
        }
        return warnings;
    }

    /** A sentence for each denied column that the database does not have, so that the one meant may be served. */
    public List<String> unknownColumns() {
        return access.rules().deniedColumns().stream()
                .filter(pattern -> !matches(pattern, access.tables()) && !matches(pattern, ownTables()))
                .map(pattern -> "\"" + pattern + "\" in denied_columns matches no column." + suggestion(pattern))
                .toList();
    }

    private List<Table> ownTables() {
        return access.catalog().tables().stream()
                .filter(table -> table.origin() == Table.Origin.USER)
                .toList();
    }

    private boolean matches(NamePattern pattern, Collection<Table> tables) {
        return tables.stream()
                .filter(table -> pattern.size() == 1 || pattern.fromEnd(1).matches(table.name()))
                .anyMatch(table -> access.catalog().columns(table).stream()
                        .anyMatch(column -> pattern.matchesEnd(table.schema(), table.name(), column.name())));
    }

    /** Each part is mended by itself, or a long table name would make any of its columns look near. */
    private String suggestion(NamePattern pattern) {
        List<Table> tables = access.tables();
        List<String> parts = new ArrayList<>();
        for (int part = pattern.size() - 1; part >= 0; part--) {
            int place = part;
            NamePattern.Part written = pattern.fromEnd(part);
            List<String> names = part == 0
                    ? tables.stream()
                            .flatMap(table -> access.catalog().columns(table).stream())
                            .map(Table.Column::name)
                            .toList()
                    : tables.stream()
                            .map(table -> place == 1 ? table.name() : table.schema())
                            .toList();
            List<String> near = names.stream().anyMatch(written::matches)
                    ? List.of(written.text())
                    : Spelling.nearest(written.text(), names.stream().distinct().toList(), 1);
            if (near.isEmpty()) {
                return "";
            }
            NamePattern.Part meant = new NamePattern.Part(near.get(0), written.quoted());
            parts.add(meant.text());
            tables = tables.stream()
                    .filter(table -> place == 0 || meant.matches(place == 1 ? table.name() : table.schema()))
                    .toList();
        }
        return " Did you mean \"" + String.join(".", parts) + "\"?";
    }
}
