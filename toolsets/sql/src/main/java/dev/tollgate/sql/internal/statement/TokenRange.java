package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.stream.IntStream;

/** The tokens of a statement from {@code first} to {@code last}, both included. */
public record TokenRange(int first, int last) {
    /** A part that is absent, or whose place the parser does not tell. */
    public static final TokenRange NONE = new TokenRange(0, -1);

    public boolean isEmpty() {
        return last < first;
    }

    public boolean contains(int token) {
        return first <= token && token <= last;
    }

    public String text(SqlText sql) {
        return isEmpty() ? "" : sql.source(first, last);
    }

    public IntStream tokens() {
        return IntStream.rangeClosed(first, last);
    }
}
