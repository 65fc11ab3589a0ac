package dev.tollgate.sql.internal.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One statement: its tokens, and its text with the comments blanked.
 *
 * @param text as long as the original up to the last token, so that offsets hold for both
 */
public record SqlText(String text, List<SqlToken> tokens, SqlDialect dialect) {
    /** Replaces the tokens from {@code first} to {@code last}, both included. */
    public record Edit(int first, int last, String replacement) {}

    /** The token, or an empty one beyond either end. */
    public SqlToken at(int index) {
        return index >= 0 && index < tokens.size() ? tokens.get(index) : SqlToken.NONE;
    }

    public int size() {
        return tokens.size();
    }

    public String source(int first, int last) {
        return text.substring(at(first).start(), at(last).end());
    }

    /** The statement that starts at a token. */
    public SqlText from(int first) {
        return new SqlText(text, tokens.subList(first, tokens.size()), dialect);
    }

    /** The last token of the dotted name that starts at a token. */
    public int endOfName(int first) {
        int last = first;
        while (at(last + 1).is(".") && at(last + 2).isName()) {
            last += 2;
        }
        return last;
    }

    /** The parts of a dotted name. */
    public List<SqlToken> name(int first, int last) {
        List<SqlToken> parts = new ArrayList<>(3);
        for (int i = first; i <= last; i += 2) {
            parts.add(at(i));
        }
        return parts;
    }

    /** The bracket that closes the one at {@code open}. The lexer has made sure that there is one. */
    public int closing(int open) {
        int depth = 0;
        for (int i = open; i < size(); i++) {
            if (at(i).is("(")) {
                depth++;
            } else if (at(i).is(")") && --depth == 0) {
                return i;
            }
        }
        return size();
    }

    /** The bracket that opens the one at {@code close}. */
    public int opening(int close) {
        int depth = 0;
        for (int i = close; i >= 0; i--) {
            if (at(i).is(")")) {
                depth++;
            } else if (at(i).is("(") && --depth == 0) {
                return i;
            }
        }
        return -1;
    }

    /** The text with edits that do not overlap. */
    public String edited(List<Edit> edits) {
        StringBuilder result = new StringBuilder();
        int done = at(0).start();
        for (Edit edit :
                edits.stream().sorted(Comparator.comparingInt(Edit::first)).toList()) {
            result.append(text, done, at(edit.first()).start()).append(edit.replacement());
            done = at(edit.last()).end();
        }
        return result.append(text, done, text.length()).toString();
    }

    /** Equal for statements that differ only in their literals and spacing. */
    public String shape() {
        StringBuilder shape = new StringBuilder(text.length());
        for (SqlToken token : tokens) {
            shape.append(token.kind().name(), 0, 2);
            if (token.kind() != SqlToken.Kind.STRING && token.kind() != SqlToken.Kind.NUMBER) {
                shape.append(token.text());
            }
            shape.append('\0');
        }
        return shape.toString();
    }

    /** A few words from a token on, for messages. */
    public String near(int index) {
        int start = at(Math.max(0, Math.min(index, size() - 1))).start();
        return "\"" + text.substring(start, Math.min(text.length(), start + 40)).replaceAll("\\s+", " ") + "\"";
    }
}
