package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import dev.tollgate.sql.internal.syntax.SqlToken.Kind;
import java.util.Set;

/** Answers what a token is from its neighbours. Arguments and results are token indexes. */
final class Lookaround {
    private static final Set<String> ENDS_VALUE = Set.of("end", "null", "true", "false", "asc", "desc");
    private static final Set<String> STARTS_VALUE =
            Set.of("case", "null", "true", "false", "not", "exists", "left", "right", "insert", "any", "some", "all");
    private static final Set<String> BEFORE_CALL = Set.of("left", "right", "insert", "any", "some", "all");
    private static final Set<String> SIGNS = Set.of("-", "+", "~", "!");
    private static final Set<String> INTERVAL_FIELDS = Set.of("year", "month", "day", "hour", "minute", "second");

    private final SqlText sql;

    Lookaround(SqlText sql) {
        this.sql = sql;
    }

    /** The last token of the type that starts at a token. */
    int endOfType(int first) {
        int last = sql.at(first).is("national") && sql.at(first + 1).isName() ? first + 1 : sql.endOfName(first);
        last = sql.at(first).is("interval") ? endOfIntervalFields(last) : last;
        while (true) {
            SqlToken next = sql.at(last + 1);
            if (next.is("precision") || next.is("varying") || next.is("array")) {
                last++;
            } else if ((next.is("with") || next.is("without"))
                    && sql.at(last + 3).is("zone")) {
                last += 3;
            } else if (next.is("(") && holdsModifiers(last + 1)) {
                last = sql.closing(last + 1);
            } else if (next.is("[") && sql.at(last + 2).is("]")) {
                last += 2;
            } else if (next.is("[")
                    && sql.at(last + 2).kind() == Kind.NUMBER
                    && sql.at(last + 3).is("]")) {
                last += 3;
            } else {
                return last;
            }
        }
    }

    /** The last token of {@code DAY TO SECOND(3)} and its like after a token, or that token. */
    int endOfIntervalFields(int before) {
        if (!INTERVAL_FIELDS.contains(sql.at(before + 1).word())) {
            return before;
        }
        int last = sql.at(before + 2).is("to")
                        && INTERVAL_FIELDS.contains(sql.at(before + 3).word())
                ? before + 3
                : before + 1;
        return sql.at(last + 1).is("(") && holdsModifiers(last + 1) ? sql.closing(last + 1) : last;
    }

    /** Whether a bracket holds only constants and single names, as in {@code geometry(Point, 4326)}. */
    boolean holdsModifiers(int open) {
        for (int i = open + 1; ; i += 2) {
            i += sql.at(i).is("-") ? 1 : 0;
            if (!(sql.at(i).kind() == Kind.NUMBER || sql.at(i).kind() == Kind.STRING || isPlainName(i))) {
                return false;
            } else if (!sql.at(i + 1).is(",")) {
                return sql.at(i + 1).is(")");
            }
        }
    }

    /** The last token before the bracket that closes the current level. */
    int endOfLevel(int from) {
        int i = from;
        while (i + 1 < sql.size() && !sql.at(i + 1).is(")")) {
            i = sql.at(i + 1).is("(") ? sql.closing(i + 1) : i + 1;
        }
        return i;
    }

    /** The last token of the operator at a token, also of {@code OPERATOR(pg_catalog.+)}, or -1. */
    int endOfOperator(int first) {
        if (sql.at(first).is("operator") && sql.at(first + 1).is("(")) {
            int sign = sql.at(first + 2).isName() && sql.at(first + 3).is(".") ? first + 4 : first + 2;
            return sql.at(sign).kind() == Kind.OPERATOR && sql.at(sign + 1).is(")") ? sign + 1 : -1;
        }
        return sql.at(first).kind() == Kind.OPERATOR ? first : -1;
    }

    /** The last token of the phrase if it starts at a token, or -1. */
    int match(SqlGrammar.Phrase phrase, int first) {
        int i = first;
        for (String word : phrase.words()) {
            SqlToken token = sql.at(i);
            if (word.startsWith("?")) {
                boolean seen = word.equals("?value") ? startsValue(i) : token.is(word.substring(1));
                return seen ? i - 1 : -1;
            } else if (!token.is(word)) {
                return -1;
            }
            i++;
        }
        return i - 1;
    }

    boolean isLabel(int i) {
        SqlToken next = sql.at(i + 1);
        return next.is(",") || next.is(")") || next.is("from") || i + 1 == sql.size();
    }

    boolean hasSeveralArguments(int open) {
        int close = sql.closing(open);
        for (int i = open + 1; i < close; i = sql.at(i).is("(") ? sql.closing(i) + 1 : i + 1) {
            if (sql.at(i).is(",")) {
                return true;
            }
        }
        return false;
    }

    boolean endsValue(int i) {
        SqlToken token = sql.at(i);
        return switch (token.kind()) {
            case WORD ->
                !SqlGrammar.KEYWORDS.contains(token.word())
                        || ENDS_VALUE.contains(token.word())
                        || sql.at(i - 1).is(".");
            case SYMBOL -> token.is(")") || token.is("]");
            case OPERATOR -> false;
            default -> true;
        };
    }

    boolean startsValue(int i) {
        SqlToken token = sql.at(i);
        return switch (token.kind()) {
            case WORD ->
                !SqlGrammar.KEYWORDS.contains(token.word())
                        || (STARTS_VALUE.contains(token.word())
                                && (!BEFORE_CALL.contains(token.word())
                                        || sql.at(i + 1).is("(")));
            case SYMBOL -> token.is("(");
            case OPERATOR -> SIGNS.contains(token.word());
            default -> true;
        };
    }

    boolean isPlainName(int i) {
        return sql.at(i).isName() && !SqlGrammar.KEYWORDS.contains(sql.at(i).word());
    }

    /** The last token of the names with commas between them that start at a token, or -1. */
    int endOfNames(int first) {
        int last = first;
        while (sql.at(last).isName() && sql.at(last + 1).is(",")) {
            last += 2;
        }
        return sql.at(last).isName() ? last : -1;
    }
}
