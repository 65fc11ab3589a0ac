package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import java.util.List;

/**
 * A statement that the guard let through.
 *
 * @param sql the text to run, with a {@code ?} for each of the parameters
 */
public record Checked(Request request, String sql, List<String> parameters, List<Table> tables, boolean writes) {
    /** A request that the catalog answers, so that there is no text to run. */
    public static Checked fromCatalog(Request request, List<Table> tables) {
        return new Checked(request, "", List.of(), tables, false);
    }
}
