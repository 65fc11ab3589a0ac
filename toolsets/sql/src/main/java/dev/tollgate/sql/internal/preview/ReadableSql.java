package dev.tollgate.sql.internal.preview;

import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.Set;

/** A statement with a line for each clause. Comments and padding go, as they could hide a part from a reader. */
final class ReadableSql {
    private static final Set<String> CLAUSES = Set.of(
            "select",
            "insert",
            "update",
            "delete",
            "merge",
            "set",
            "values",
            "from",
            "using",
            "where",
            "group",
            "having",
            "order",
            "limit",
            "returning",
            "union");
    private static final Set<String> LEAD_INS = Set.of("(", ".", "delete", "distinct", "do", "key", "default", "then");

    private ReadableSql() {}

    static String of(SqlText sql) {
        StringBuilder text = new StringBuilder();
        int depth = 0;
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            boolean clause = depth == 0
                    && CLAUSES.contains(token.word())
                    && (token.is("where") || !LEAD_INS.contains(sql.at(i - 1).word()));
            if (i > 0 && token.start() > sql.at(i - 1).end()) {
                text.append(clause ? '\n' : ' ');
            }
            text.append(sql.source(i, i));
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
        }
        return text.toString();
    }
}
