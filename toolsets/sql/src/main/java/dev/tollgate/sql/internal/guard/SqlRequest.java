package dev.tollgate.sql.internal.guard;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.Locale;
import java.util.Set;

/**
 * A statement, and what is asked about it.
 *
 * @param body the statement without its EXPLAIN
 * @param explain the words that ask for a plan, or empty
 */
public record SqlRequest(Kind kind, SqlText body, String explain) {
    private static final Set<String> READS =
            Set.of("select", "with", "values", "table", "(", "from", "pivot", "unpivot", "summarize");
    private static final Set<String> WRITES = Set.of("insert", "update", "delete", "merge");
    private static final Set<String> EXPLAIN_WORDS = Set.of(
            "analyze", "analyse", "verbose", "query", "plan", "extended", "format", "=", "json", "tree", "traditional");

    public enum Kind {
        /** Starts like a read; a CTE may still write. */
        QUERY,
        WRITE,
        /** A {@link ShowStatement}. */
        SHOW
    }

    /** @throws ToolException for any other kind of statement */
    public static SqlRequest of(SqlText sql) {
        SqlToken first = sql.at(0);
        boolean describe = first.is("describe") || first.is("desc");
        if (ShowStatement.of(sql).isPresent()) {
            return new SqlRequest(Kind.SHOW, sql, "");
        }
        int start = first.is("explain") || describe ? afterOptions(sql) : 0;
        String word = sql.at(start).word();
        if (!READS.contains(word) && !WRITES.contains(word)) {
            String shown = sql.at(start).isName() ? sql.at(start).text().toUpperCase(Locale.ROOT) : "This statement";
            throw new ToolException(
                    ErrorCode.DENIED,
                    shown.substring(0, Math.min(shown.length(), 40))
                            + " is not allowed. Send a query that starts with SELECT, WITH, VALUES, EXPLAIN, SHOW or DESCRIBE, or a write where the tool takes them.");
        }
        return new SqlRequest(
                WRITES.contains(sql.at(afterWith(sql, start)).word()) ? Kind.WRITE : Kind.QUERY,
                sql.from(start),
                start == 0 ? "" : sql.source(0, start - 1) + " ");
    }

    private static int afterOptions(SqlText sql) {
        int next = 1;
        if (sql.at(1).is("(") && !READS.contains(sql.at(2).word())) {
            next = sql.closing(1) + 1;
            for (int i = 2; i < next - 1; i++) {
                // SETTINGS would print the server's configuration.
                if ((sql.at(i).kind() != SqlToken.Kind.WORD && !sql.at(i).is(","))
                        || sql.at(i).is("settings")) {
                    throw new ToolException(
                            ErrorCode.DENIED, "Write the options of EXPLAIN as plain words, and without SETTINGS.");
                }
            }
        }
        while (EXPLAIN_WORDS.contains(sql.at(next).word())) {
            next++;
        }
        return next;
    }

    public boolean startsWrite() {
        return kind == Kind.WRITE;
    }

    /** Whether the main statement is a query in brackets, after any WITH clause. */
    public boolean isBracketed() {
        return body.at(afterWith(body, 0)).is("(");
    }

    /** The first token after any WITH clause. */
    int mainStart() {
        return afterWith(body, 0);
    }

    /** The first token of the main statement. */
    private static int afterWith(SqlText sql, int start) {
        for (int i = start; sql.at(start).is("with") && i < sql.size(); i++) {
            if (sql.at(i).is("(")) {
                i = sql.closing(i);
                String next = sql.at(i + 1).word();
                if (READS.contains(next) || WRITES.contains(next)) {
                    return i + 1;
                }
            }
        }
        return start;
    }
}
