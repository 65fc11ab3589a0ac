package dev.tollgate.sql.internal.syntax;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import java.util.Set;

/** Refuses the clauses that make a SELECT lock rows, use a sequence or store its result. */
final class LockClauses {
    private static final Set<String> MODES = Set.of("update", "share", "no", "key");
    private static final Set<String> BEFORE_INTO = Set.of(
            "insert", "merge", "ignore", "abort", "replace", "fail", "rollback", "low_priority", "high_priority");

    private LockClauses() {}

    static void refuse(SqlText sql) {
        for (int i = 1; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (sql.at(i - 1).is(".") || sql.at(i - 1).is("as")) {
                continue;
            }
            if ((token.is("for") && MODES.contains(sql.at(i + 1).word()))
                    || (token.is("lock") && sql.at(i + 2).is("share"))) {
                throw new ToolException(ErrorCode.DENIED, "Row locks are not allowed. Remove " + sql.near(i) + ".");
            }
            if (token.is("value")
                    && sql.at(i + 1).is("for")
                    && (sql.at(i - 1).is("next") || sql.at(i - 1).is("previous"))) {
                throw new ToolException(
                        ErrorCode.DENIED, "Sequences are not available. Remove " + sql.near(i - 1) + ".");
            }
            if (token.is("into") && !BEFORE_INTO.contains(sql.at(i - 1).word())) {
                throw storing();
            }
        }
    }

    static ToolException storing() {
        return new ToolException(ErrorCode.DENIED, "SELECT ... INTO is not allowed. Remove the INTO clause.");
    }
}
