package dev.tollgate.sql.internal;

import dev.tollgate.sql.internal.guard.CheckedStatement;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A query with a LIMIT of ours where it has none, so that the engine need not sort or send what nobody will read.
 *
 * @param bounded whether the text keeps the result within the wanted rows
 */
record RowLimit(String sql, boolean bounded) {
    private static final Set<String> STARTS = Set.of("select", "with", "from");
    private static final Set<String> OBSTACLES = Set.of("limit", "offset", "fetch", "values", "for");

    private static final Pattern WHOLE = Pattern.compile("\\d{1,9}");

    static RowLimit of(CheckedStatement statement, int rows) {
        SqlText sql = statement.request().body();
        if (statement.writes()
                || !statement.request().explain().isEmpty()
                || statement.request().isBracketed()
                || !STARTS.contains(sql.at(0).word())) {
            return new RowLimit(statement.sql(), false);
        }
        for (int i = 0; i < sql.size(); i = sql.at(i).is("(") ? sql.closing(i) + 1 : i + 1) {
            if (OBSTACLES.contains(sql.at(i).word())) {
                SqlToken count = sql.at(i + 1);
                boolean small = sql.at(i).is("limit")
                        && i + 2 == sql.size()
                        && count.kind() == SqlToken.Kind.NUMBER
                        && WHOLE.matcher(count.text()).matches()
                        && Integer.parseInt(count.text()) <= rows;
                return new RowLimit(statement.sql(), small);
            }
        }
        return new RowLimit(statement.sql() + " LIMIT " + rows, true);
    }
}
