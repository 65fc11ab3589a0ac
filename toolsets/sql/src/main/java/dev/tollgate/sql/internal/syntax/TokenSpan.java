package dev.tollgate.sql.internal.syntax;

import java.util.List;

/** The tokens of a statement from {@code start} up to {@code end}, which is left out. */
public record TokenSpan(SqlText sql, int start, int end) {
    /** The first of the words that stands as syntax, outside brackets and CASE; else the end. */
    public int find(String... words) {
        int cases = 0;
        int lists = 0;
        for (int i = start; i < end; i = sql.at(i).is("(") ? sql.closing(i) + 1 : i + 1) {
            String word = sql.at(i).word();
            if (sql.at(i - 1).is(".")
                    || isAlias(i)
                    || (word.equals("from") && sql.at(i - 1).is("distinct"))) {
                continue;
            }
            if (cases == 0 && lists == 0 && List.of(words).contains(word)) {
                return i;
            }
            if (word.equals("[") || word.equals("{")) {
                lists++;
            } else if (lists > 0) {
                lists -= word.equals("]") || word.equals("}") ? 1 : 0;
            } else {
                cases += word.equals("case") ? 1 : word.equals("end") && cases > 0 ? -1 : 0;
            }
        }
        return end;
    }

    /** Whether a word follows an AS that is not itself a name. */
    public boolean isAlias(int index) {
        return sql.at(index).isName()
                && sql.at(index - 1).is("as")
                && !sql.at(index - 2).is(".")
                && !isAlias(index - 1);
    }

    public boolean has(String... words) {
        return find(words) < end;
    }

    public TokenSpan before(String... words) {
        return new TokenSpan(sql, start, find(words));
    }

    public TokenSpan from(String... words) {
        return new TokenSpan(sql, find(words), end);
    }

    public TokenSpan after(String... words) {
        return from(words).skip(1);
    }

    public TokenSpan skip(int tokens) {
        return new TokenSpan(sql, Math.min(start + tokens, end), end);
    }

    public String firstWord() {
        return isEmpty() ? "" : sql.at(start).word();
    }

    public boolean isEmpty() {
        return start >= end;
    }

    public boolean mentions(String lowerName) {
        return sql.tokens().subList(start, end).stream()
                .anyMatch(token -> token.isName() && token.lowerText().equals(lowerName));
    }

    public String text() {
        return isEmpty() ? "" : sql.source(start, end - 1);
    }
}
