package dev.tollgate.sql.internal.run;

import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.caller.CallerStatement;
import dev.tollgate.sql.internal.statement.SqlQuery;
import java.util.regex.Pattern;

/**
 * A query with a LIMIT of ours where it has none, so that the engine need not sort or send what nobody will read.
 *
 * @param bounded whether the text keeps the result within the wanted rows
 */
record RowLimit(String sql, boolean bounded) {
    private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");

    static RowLimit of(CallerStatement statement, int rows, SqlEngine engine) {
        BoundStatement bound = statement.bound();
        String text = bound.request().explain() + statement.sql().text();
        if (!engine.hasLimit()
                || bound.writes()
                || !bound.request().explain().isEmpty()
                || !(bound.model().command() instanceof SqlQuery query)) {
            return new RowLimit(text, false);
        } else if (query.takesLimit()) {
            return new RowLimit(text + " LIMIT " + rows, true);
        }
        String count = query.count().isPresent()
                ? bound.sql().at(query.count().getAsInt()).text()
                : "";
        return new RowLimit(text, WHOLE.matcher(count).matches() && Integer.parseInt(count) <= rows);
    }
}
