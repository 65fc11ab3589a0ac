package dev.tollgate.sql.internal.guard;

import static java.util.Objects.requireNonNull;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import java.util.List;
import java.util.Map;

/**
 * A statement that the guard let through.
 *
 * @param sql the text to run, with a {@code ?} for each of the parameters
 * @param targets the tables that it may change, in the order of the text
 */
public record CheckedStatement(
        SqlRequest request,
        String sql,
        List<String> parameters,
        List<Table> tables,
        boolean writes,
        Map<SqlOutline.Reference, Table> targets,
        CallerBinding caller) {
    public CheckedStatement(
            SqlRequest request, String sql, List<String> parameters, List<Table> tables, boolean writes) {
        this(request, sql, parameters, tables, writes, Map.of(), CallerBinding.NONE);
    }

    CheckedStatement rewritten(String sql, List<String> parameters, CallerBinding caller) {
        return new CheckedStatement(request, sql, parameters, tables, writes, targets, caller);
    }

    /** What to bind, in order. */
    public List<Object> values(Map<String, Object> given) {
        return parameters.stream()
                .map(name -> requireNonNull(caller.values().getOrDefault(name, given.get(name))))
                .toList();
    }

    /** A request that the catalog answers, so that there is no text to run. */
    public static CheckedStatement fromCatalog(SqlRequest request, List<Table> tables) {
        return new CheckedStatement(request, "", List.of(), tables, false);
    }
}
