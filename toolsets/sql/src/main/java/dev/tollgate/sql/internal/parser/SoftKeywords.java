package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Finds where a keyword that the engine does not reserve stands as a name. A wrong guess makes the statement
 * unreadable, but hides no table: the words that open a list of tables are reserved everywhere.
 */
final class SoftKeywords {
    private static final Set<String> JOIN_WORDS = Set.of("inner", "left", "right", "full", "outer", "cross", "natural");
    private static final Set<String> BEFORE_BY = Set.of("group", "order", "partition", "indexed", "first", "matched");
    private static final Set<String> BEFORE_CTE = Set.of("with", "recursive", ",");

    private final List<SqlToken> tokens;
    private final SqlText sql;
    private final Lookaround look;
    private final Set<String> soft;
    private final boolean merge;

    private SoftKeywords(SqlText original) {
        this.tokens = new ArrayList<>(original.tokens());
        this.sql = new SqlText(original.text(), tokens, original.dialect());
        this.look = new Lookaround(sql);
        this.soft = original.dialect().syntax().softKeywords();
        this.merge = sql.at(0).is("merge")
                || (sql.at(0).is("with") && tokens.stream().anyMatch(token -> token.is("matched")));
    }

    /** The same tokens, of which those that are names have no {@link SqlToken#word}. */
    static SqlText resolved(SqlText original) {
        SoftKeywords pass = new SoftKeywords(original);
        for (int i = 0; i < original.size(); i++) {
            SqlToken token = original.at(i);
            if (token.kind() == SqlToken.Kind.WORD && pass.isName(i)) {
                pass.tokens.set(i, new SqlToken(token.kind(), token.start(), token.end(), token.text(), ""));
            }
        }
        return pass.sql;
    }

    private boolean isName(int i) {
        if (isReserved(i)) {
            return false;
        }
        return namesCte(i) || (soft.contains(sql.at(i).word()) && (sql.at(i + 1).is(".") || !isKeyword(i)));
    }

    private boolean isReserved(int i) {
        return SqlGrammar.KEYWORDS.contains(sql.at(i).word())
                && !soft.contains(sql.at(i).word());
    }

    private boolean namesCte(int i) {
        if (!BEFORE_CTE.contains(sql.at(i - 1).word())) {
            return false;
        }
        int as = sql.at(i + 1).is("(") ? sql.closing(i + 1) + 1 : i + 1;
        int next = sql.at(as + 1).is("not") ? as + 2 : as + 1;
        return sql.at(as).is("as")
                && sql.at(sql.at(next).is("materialized") ? next + 1 : next).is("(");
    }

    private boolean isKeyword(int i) {
        SqlToken before = sql.at(i - 1);
        SqlToken next = sql.at(i + 1);
        boolean afterValue = look.endsValue(i - 1);
        boolean action = before.is("do") || (before.is("then") && merge);
        return switch (sql.at(i).word()) {
            case "by" -> BEFORE_BY.contains(before.word());
            case "between" -> (afterValue || (before.is("not") && look.endsValue(i - 2))) && mayStartValue(i + 1);
            case "exists", "any", "some" -> next.is("(");
            case "values" -> next.is("(") || before.is("default");
            case "insert" -> next.is("into") || action || (next.is("or") && startsStatement(i));
            case "update", "delete" -> startsStatement(i) || action;
            case "set" ->
                (afterValue || before.is("*") || (before.is("update") && !startsStatement(i - 1)))
                        && (next.is("(") || (next.isName() && !isReserved(i + 1)));
            case "lateral" -> next.is("(") && sql.dialect().has(Feature.LATERAL);
            case "offset" -> (afterValue || before.is("all")) && mayStartValue(i + 1);
            case "with" ->
                next.isName()
                        && !isReserved(i + 1)
                        && (next.is("recursive")
                                || sql.at(i + 2).is("as")
                                || sql.at(i + 2).is("("));
            case "end", "asc", "desc" -> afterValue;
            case "fetch", "for", "isnull", "notnull" -> false;
            case "full" -> sql.dialect().has(Feature.FULL_JOINS) && joins(i);
            default -> joins(i);
        };
    }

    /** The words ahead are not resolved yet. */
    private boolean mayStartValue(int i) {
        return look.startsValue(i) || soft.contains(sql.at(i).word());
    }

    private boolean joins(int first) {
        int i = first;
        while (JOIN_WORDS.contains(sql.at(i).word())) {
            i++;
        }
        return sql.at(i).is("join")
                && (look.endsValue(first - 1)
                        || JOIN_WORDS.contains(sql.at(first - 1).word()));
    }

    /** Whether a token is the first of all, the first in a CTE, or the first after one. */
    private boolean startsStatement(int i) {
        int open = sql.at(i - 1).is(")") ? sql.opening(i - 1) : i - 1;
        return i == 0
                || (sql.at(open).is("(")
                        && (sql.at(open - 1).is("as") || sql.at(open - 1).is("materialized")));
    }
}
