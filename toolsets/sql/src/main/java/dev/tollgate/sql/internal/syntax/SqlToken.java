package dev.tollgate.sql.internal.syntax;

/**
 * A piece of SQL as the engine reads it.
 *
 * @param text a name without its quotes, or else the source text
 * @param word the text in lower case for bare words and symbols, and empty otherwise, so that quoted text is never
 *     taken for syntax
 */
public record SqlToken(Kind kind, int start, int end, String text, String word) {
    static final SqlToken NONE = new SqlToken(Kind.SYMBOL, 0, 0, "", "");

    public enum Kind {
        WORD,
        QUOTED_NAME,
        STRING,
        NUMBER,
        PARAMETER,
        OPERATOR,
        SYMBOL
    }

    public boolean is(String wordOrSymbol) {
        return word.equals(wordOrSymbol);
    }

    public boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }

    /** A plain string as the name that it holds. */
    public SqlToken asName() {
        String mark = text.substring(0, 1);
        return new SqlToken(
                Kind.QUOTED_NAME,
                start,
                end,
                text.substring(1, text.length() - 1).replace(mark + mark, mark),
                "");
    }

    public String lowerText() {
        return SqlDialect.lower(text);
    }
}
