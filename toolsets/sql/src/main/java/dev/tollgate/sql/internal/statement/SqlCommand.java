package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.util.List;

/** A query or a write, with the CTEs before it. */
public sealed interface SqlCommand permits SqlQuery, SqlWrite {
    List<Cte> with();

    /**
     * @param name its {@link SqlDialect#key}
     * @param range from its name to its end
     * @param recursive whether its WITH clause says so
     */
    record Cte(String name, TokenRange range, boolean recursive, SqlCommand body) {}
}
