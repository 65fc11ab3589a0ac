package dev.tollgate.sql.internal.ownership;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.caller.CallerFilters;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Keeps what a filter reads as it was before a write, where the write may change it. */
final class PastTables {
    private final CheckQueries queries;
    private final OwnershipRules engine;
    private final CallerFilters filters;
    private final Set<Table> changing;
    private final List<String> copies = new ArrayList<>();

    PastTables(CheckQueries queries, OwnershipRules engine, CallerFilters filters, Set<Table> changing) {
        this.queries = queries;
        this.engine = engine;
        this.filters = filters;
        this.changing = changing;
    }

    /** A condition that gives the same for a row after the write as the table's filters gave before it. */
    String own(Table table) throws SQLException {
        if (filters.callsFunctionOn(table, changing)) {
            return likeAnOwnRow(table);
        }
        // Each mention gets a copy of its own, as some engines open a temporary table only once in a query.
        List<String> contents = new ArrayList<>();
        String condition = filters.condition(table, other -> {
            if (!filters.shows(other, changing)) {
                return Optional.empty();
            }
            contents.add("SELECT " + columns(filters.mentioned(table, other), "*") + " FROM "
                    + filters.catalog().qualify(other));
            return Optional.of("SELECT * FROM " + engine.temporary(name(copies.size() + contents.size() - 1)));
        });
        for (String query : contents) {
            copy(query);
        }
        return condition;
    }

    void drop() throws SQLException {
        for (String copy : copies) {
            queries.transaction().run(engine.dropTemporary(copy));
        }
    }

    /** No copy can stand in for a table inside a function. A row is then the caller's if one like it was. */
    private String likeAnOwnRow(Table table) throws SQLException {
        List<String> mentioned = filters.mentioned(table, table);
        List<String> deciding = mentioned.isEmpty()
                ? filters.catalog().columns(table).stream()
                        .map(Table.Column::name)
                        .toList()
                : mentioned;
        String copy = copy("SELECT DISTINCT " + columns(deciding, "") + " FROM " + filters.from(table) + " WHERE "
                + filters.condition(table));
        return "((" + columns(deciding, "") + ") IN (SELECT * FROM " + engine.temporary(copy) + "))";
    }

    private String copy(String query) throws SQLException {
        String name = name(copies.size());
        copies.add(name);
        for (String statement : engine.createTemporary(name, query)) {
            queries.each(statement, row -> {});
        }
        return name;
    }

    private String columns(List<String> names, String none) {
        return names.isEmpty()
                ? none
                : names.stream().map(queries.dialect()::quote).collect(Collectors.joining(", "));
    }

    private static String name(int number) {
        return CallerFilters.OURS + "past_" + number;
    }
}
