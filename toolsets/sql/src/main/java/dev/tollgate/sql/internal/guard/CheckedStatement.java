package dev.tollgate.sql.internal.guard;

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
        Map<SqlOutline.Reference, Table> targets) {
    public CheckedStatement(
            SqlRequest request, String sql, List<String> parameters, List<Table> tables, boolean writes) {
        this(request, sql, parameters, tables, writes, Map.of());
    }

    /** A request that the catalog answers, so that there is no text to run. */
    public static CheckedStatement fromCatalog(SqlRequest request, List<Table> tables) {
        return new CheckedStatement(request, "", List.of(), tables, false);
    }
}
