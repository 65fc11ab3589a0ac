package dev.tollgate.sql.internal.syntax;

/**
 * A piece of SQL as the engine reads it.
 *
 * @param text a name without its quotes, or else the source text
 * @param word the text in lower case for bare words and symbols, and empty otherwise, so that quoted text is never
 *     taken for syntax
 */
public record Token(Kind kind, int start, int end, String text, String word) {
    static final Token NONE = new Token(Kind.SYMBOL, 0, 0, "", "");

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

    public String lowerText() {
        return Dialect.lower(text);
    }
}
