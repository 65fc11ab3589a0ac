package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.syntax.Outline;
import java.util.List;
import java.util.Map;

/**
 * A statement that the guard let through.
 *
 * @param sql the text to run, with a {@code ?} for each of the parameters
 * @param targets the tables that it may change, in the order of the text
 */
public record Checked(
        Request request,
        String sql,
        List<String> parameters,
        List<Table> tables,
        boolean writes,
        Map<Outline.Reference, Table> targets) {
    public Checked(Request request, String sql, List<String> parameters, List<Table> tables, boolean writes) {
        this(request, sql, parameters, tables, writes, Map.of());
    }

    /** A request that the catalog answers, so that there is no text to run. */
    public static Checked fromCatalog(Request request, List<Table> tables) {
        return new Checked(request, "", List.of(), tables, false);
    }
}
