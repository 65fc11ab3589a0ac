package dev.tollgate.sql.internal.syntax;

import dev.tollgate.ToolException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;

/** Refuses unbalanced text before the parser sees it, since that is what makes the parser backtrack longest. */
final class Brackets {
    private Brackets() {}

    static void check(SqlText sql) {
        Deque<Integer> open = new ArrayDeque<>();
        for (int i = 0; i < sql.size(); i++) {
            String word = sql.at(i).word();
            boolean label = sql.at(i - 1).is(".") || sql.at(i - 1).is("as");
            String expected = open.isEmpty() ? "" : closer(sql.at(open.peek()).word());
            if (!closer(word).isEmpty() && !(label && word.equals("case"))) {
                open.push(i);
                if (open.size() > SqlLexer.MAX_DEPTH) {
                    throw ToolException.invalidArguments("The SQL nests deeper than the limit of " + SqlLexer.MAX_DEPTH
                            + " levels. Move inner parts into WITH clauses.");
                }
            } else if (!expected.isEmpty() && word.equals(expected) && !(label && word.equals("end"))) {
                open.pop();
            } else if (word.equals(")") || word.equals("]") || word.equals("}")) {
                throw open.isEmpty()
                        ? ToolException.invalidArguments("Nothing opens the bracket at " + sql.near(i) + ".")
                        : unclosed(sql, open.peek());
            }
        }
        if (!open.isEmpty()) {
            throw unclosed(sql, open.peek());
        }
    }

    private static String closer(String word) {
        return switch (word) {
            case "(" -> ")";
            case "[" -> "]";
            case "{" -> "}";
            case "case" -> "end";
            default -> "";
        };
    }

    private static ToolException unclosed(SqlText sql, int index) {
        return ToolException.invalidArguments("The SQL lacks the "
                + closer(sql.at(index).word()).toUpperCase(Locale.ROOT) + " that closes " + sql.near(index) + ".");
    }
}
