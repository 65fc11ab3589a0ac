package dev.tollgate.sql.internal.ownership;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.caller.CallerFilters;
import dev.tollgate.sql.internal.jdbc.JobTransaction;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Keeps what a filter reads as it was before a write, where the write may change it. */
final class PastTables {

    private final OwnershipRules engine;
    private final CallerFilters filters;
    private final Set<Table> changing;
    /** The query that fills each copy. */
    private final List<String> copies = new ArrayList<>();

    PastTables(OwnershipRules engine, CallerFilters filters, Set<Table> changing) {

        this.engine = engine;
        this.filters = filters;
        this.changing = changing;
    }

    /** A condition that gives the same for a row after the write as the table's filters gave before it. */
    String own(Table table) {
        if (filters.callsFunctionOn(table, changing)) {
            return likeAnOwnRow(table);
        }
        // Each mention gets a copy of its own, as some engines open a temporary table only once in a query.
        return filters.condition(
                table,
                other -> filters.shows(other, changing)
                        ? Optional.of(copy(
                                "SELECT " + columns(filters.mentioned(table, other), "*") + " FROM "
                                        + filters.catalog().qualify(other),
                                "1 = 1"))
                        : Optional.empty());
    }

    /** Makes the copies that the conditions read. */
    void create(CheckQueries queries) throws SQLException {
        for (int i = 0; i < copies.size(); i++) {
            for (String statement : engine.createTemporary(name(i), copies.get(i))) {
                queries.each(statement, row -> {});
            }
        }
    }

    void drop(JobTransaction transaction) throws SQLException {
        for (int i = 0; i < copies.size(); i++) {
            transaction.run(engine.dropTemporary(name(i)));
        }
    }

    /** No copy can stand in for a table inside a function. A row is then the caller's if one like it was. */
    private String likeAnOwnRow(Table table) {
        List<String> mentioned = filters.mentioned(table, table);
        List<String> deciding = mentioned.isEmpty()
                ? filters.catalog().columns(table).stream()
                        .map(Table.Column::name)
                        .toList()
                : mentioned;
        String copy = copy(
                "SELECT DISTINCT " + columns(deciding, "") + " FROM " + filters.from(table), filters.condition(table));
        return "((" + columns(deciding, "") + ") IN (" + copy + "))";
    }

    /** Gives the query that reads the copy. */
    private String copy(String query, String condition) {
        copies.add(query + " WHERE " + condition);
        return engine.readTemporary(name(copies.size() - 1), query);
    }

    private String columns(List<String> names, String none) {
        return names.isEmpty()
                ? none
                : names.stream().map(filters.catalog().dialect()::quote).collect(Collectors.joining(", "));
    }

    private static String name(int number) {
        return CallerFilters.OURS + "past_" + number;
    }
}
