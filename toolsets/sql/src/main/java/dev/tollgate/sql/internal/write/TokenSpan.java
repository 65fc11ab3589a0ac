package dev.tollgate.sql.internal.write;

import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.List;

/** The tokens of a statement from {@code start} up to {@code end}, which is left out. */
record TokenSpan(SqlText sql, int start, int end) {
    /** The first of the words that stands as syntax, outside brackets and CASE; else the end. */
    int find(String... words) {
        int cases = 0;
        for (int i = start; i < end; i = sql.at(i).is("(") ? sql.closing(i) + 1 : i + 1) {
            String word = sql.at(i).word();
            if (sql.at(i - 1).is(".") || (word.equals("from") && sql.at(i - 1).is("distinct"))) {
                continue;
            }
            if (cases == 0 && List.of(words).contains(word)) {
                return i;
            }
            cases += word.equals("case") ? 1 : word.equals("end") && cases > 0 ? -1 : 0;
        }
        return end;
    }

    boolean has(String... words) {
        return find(words) < end;
    }

    TokenSpan before(String... words) {
        return new TokenSpan(sql, start, find(words));
    }

    TokenSpan from(String... words) {
        return new TokenSpan(sql, find(words), end);
    }

    TokenSpan after(String... words) {
        return from(words).skip(1);
    }

    TokenSpan skip(int tokens) {
        return new TokenSpan(sql, Math.min(start + tokens, end), end);
    }

    String firstWord() {
        return isEmpty() ? "" : sql.at(start).word();
    }

    boolean isEmpty() {
        return start >= end;
    }

    boolean mentions(String lowerName) {
        return sql.tokens().subList(start, end).stream()
                .anyMatch(token -> token.isName() && token.lowerText().equals(lowerName));
    }

    String text() {
        return isEmpty() ? "" : sql.source(start, end - 1);
    }
}
