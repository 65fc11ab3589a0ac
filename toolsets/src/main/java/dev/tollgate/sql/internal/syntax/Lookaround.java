package dev.tollgate.sql.internal.syntax;

import dev.tollgate.sql.internal.syntax.Token.Kind;
import java.util.Set;

/** Answers what a token is from its neighbours. Arguments and results are token indexes. */
final class Lookaround {
    private static final Set<String> QUANTIFIERS = Set.of("any", "all", "some");

    private final SqlText sql;

    Lookaround(SqlText sql) {
        this.sql = sql;
    }

    /** The last token of the type that starts at a token. */
    int endOfType(int first) {
        int last = sql.endOfName(first);
        while (true) {
            Token next = sql.at(last + 1);
            if (next.is("precision") || next.is("varying")) {
                last++;
            } else if ((next.is("with") || next.is("without"))
                    && sql.at(last + 3).is("zone")) {
                last += 3;
            } else if (next.is("(") && sql.at(last + 2).kind() == Kind.NUMBER) {
                last = sql.closing(last + 1);
            } else if (next.is("[") && sql.at(last + 2).is("]")) {
                last += 2;
            } else {
                return last;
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

    /** The last token of the phrase if it starts at a token, or -1. */
    int match(Grammar.Phrase phrase, int first) {
        int i = first;
        for (String word : phrase.words()) {
            Token token = sql.at(i);
            if (word.equals("(..)") && token.is("(")) {
                i = sql.closing(i);
            } else if (word.startsWith("?")) {
                boolean seen = word.equals("?value") ? startsValue(i) : token.is(word.substring(1));
                return seen ? i - 1 : -1;
            } else if (!(word.equals("#")
                    ? token.kind() == Kind.NUMBER || token.kind() == Kind.STRING || token.kind() == Kind.PARAMETER
                    : token.is(word))) {
                return -1;
            }
            i++;
        }
        return i - 1;
    }

    boolean isLabel(int i) {
        Token next = sql.at(i + 1);
        return next.is(",") || next.is(")") || next.is("from") || i + 1 == sql.size();
    }

    boolean isQuantified(int operator) {
        return QUANTIFIERS.contains(sql.at(operator + 1).word())
                && sql.at(operator + 2).is("(");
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
        Token token = sql.at(i);
        return switch (token.kind()) {
            case WORD ->
                !Grammar.KEYWORDS.contains(token.word())
                        || token.is("end")
                        || token.is("null")
                        || sql.at(i - 1).is(".");
            case SYMBOL -> token.is(")") || token.is("]");
            case OPERATOR -> false;
            default -> true;
        };
    }

    boolean startsValue(int i) {
        Token token = sql.at(i);
        return switch (token.kind()) {
            case WORD ->
                !Grammar.KEYWORDS.contains(token.word())
                        || token.is("case")
                        || token.is("null")
                        || token.is("left")
                        || token.is("right")
                        || isQuantified(i - 1);
            case SYMBOL -> token.is("(");
            case OPERATOR -> token.is("-") || token.is("+");
            default -> true;
        };
    }

    /** Whether a bracket after a function's alias opens a list of names with types. */
    boolean definesColumns(int open) {
        int before =
                sql.at(open - 1).isName() && !Grammar.isSyntax(sql.at(open - 1).word()) ? open - 2 : open - 1;
        return sql.at(sql.at(before).is("as") ? before - 1 : before).is(")")
                && before + 1 < open + (sql.at(before).is("as") ? 1 : 0)
                && isPlainName(open + 1)
                && isPlainName(open + 2);
    }

    /** Whether a name is that of a window which another builds on, as in {@code OVER (w ORDER BY x)}. */
    boolean isBaseWindow(int i) {
        return sql.at(i - 1).is("(")
                && (sql.at(i - 2).is("over")
                        || (sql.at(i - 2).is("as") && sql.at(i + 1).is("order")));
    }

    private boolean isPlainName(int i) {
        return sql.at(i).isName() && !Grammar.KEYWORDS.contains(sql.at(i).word());
    }

    /** Whether a keyword that some engines do not reserve lacks what would follow it as a keyword. */
    boolean isPlainColumn(int i) {
        Token next = sql.at(i + 1);
        return sql.at(i).is("full") ? !next.is("join") && !next.is("outer") : !startsValue(i + 1);
    }
}
