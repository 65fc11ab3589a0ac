package dev.tollgate.sql.internal.parser;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.Optional;
import java.util.Set;

/** Finds plainer words for a statement that the parser has refused. The model has no place for any of these clauses. */
final class ForbiddenClauses {
    private static final Set<String> MODES = Set.of("update", "share", "no", "key");
    private static final Set<String> BEFORE_INTO = Set.of(
            "insert", "merge", "ignore", "abort", "replace", "fail", "rollback", "low_priority", "high_priority");

    private ForbiddenClauses() {}

    static Optional<ToolException> explain(SqlText sql) {
        for (int i = 1; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (sql.at(i - 1).is(".") || sql.at(i - 1).is("as")) {
                continue;
            }
            if ((token.is("for") && MODES.contains(sql.at(i + 1).word()))
                    || (token.is("lock") && sql.at(i + 2).is("share"))) {
                return refusal("Row locks are not allowed. Remove " + sql.near(i) + ".");
            }
            if (drawsOnSequence(sql, i)) {
                return refusal("Sequences are not available. Remove " + sql.near(i - 1) + ".");
            }
            if (token.is("into")
                    && !BEFORE_INTO.contains(sql.at(i - 1).word())
                    && !sql.at(i + 1).is("name")) {
                return refusal("SELECT ... INTO is not allowed. Remove the INTO clause.");
            }
        }
        return Optional.empty();
    }

    /** Whether a token is the middle of {@code NEXT VALUE FOR}. */
    static boolean drawsOnSequence(SqlText sql, int i) {
        return sql.at(i).is("value")
                && sql.at(i + 1).is("for")
                && (sql.at(i - 1).is("next") || sql.at(i - 1).is("previous"));
    }

    private static Optional<ToolException> refusal(String message) {
        return Optional.of(new ToolException(ErrorCode.DENIED, message));
    }
}
