package dev.tollgate.sql.internal.statement;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * A statement, and what is asked about it.
 *
 * @param body the statement without its EXPLAIN
 * @param explain the words that ask for a plan, or empty
 */
public record SqlRequest(SqlText body, String explain, Optional<ShowStatement> show) {
    private static final Set<String> READS =
            Set.of("select", "with", "values", "table", "(", "from", "pivot", "unpivot", "summarize");
    private static final Set<String> WRITES = Set.of("insert", "update", "delete", "merge");
    private static final Set<String> EXPLAIN_WORDS = Set.of(
            "analyze", "analyse", "verbose", "query", "plan", "extended", "format", "=", "json", "tree", "traditional");

    /** @throws ToolException for a statement that starts like neither a query nor a write */
    public static SqlRequest of(SqlText sql) {
        Optional<ShowStatement> show = ShowStatement.of(sql);
        if (show.isPresent()) {
            return new SqlRequest(sql, "", show);
        }
        SqlToken first = sql.at(0);
        int start = first.is("explain") || first.is("describe") || first.is("desc") ? afterOptions(sql) : 0;
        String word = sql.at(start).word();
        if (!READS.contains(word) && !WRITES.contains(word)) {
            String shown = sql.at(start).isName() ? sql.at(start).text().toUpperCase(Locale.ROOT) : "This statement";
            throw new ToolException(
                    ErrorCode.DENIED,
                    shown.substring(0, Math.min(shown.length(), 40))
                            + " is not allowed. Send a query that starts with SELECT, WITH, VALUES, EXPLAIN, SHOW or DESCRIBE, or a write where the tool takes them.");
        }
        return new SqlRequest(sql.from(start), start == 0 ? "" : sql.source(0, start - 1) + " ", Optional.empty());
    }

    /** Whether its first word is that of a write. One that starts with WITH may write too, which only its model tells. */
    public boolean startsWithWrite() {
        return WRITES.contains(body.at(0).word());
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
}
