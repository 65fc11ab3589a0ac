package dev.tollgate.sql.internal.syntax;

import static dev.tollgate.sql.internal.syntax.SqlCharacters.endOfWord;
import static dev.tollgate.sql.internal.syntax.SqlCharacters.isDigit;
import static dev.tollgate.sql.internal.syntax.SqlCharacters.isOddSpace;
import static dev.tollgate.sql.internal.syntax.SqlCharacters.startsWord;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlToken.Kind;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/** The guard's first layer: finds exactly one statement by the engine's own rules, and blanks its comments. */
public final class SqlLexer {
    public static final int MAX_LENGTH = 500_000;
    static final int MAX_DEPTH = 100;

    private final String sql;
    private final char[] blanked;
    private final SqlDialect dialect;

    private final Set<String> parameters;
    private final List<SqlToken> tokens = new ArrayList<>();
    private int position;

    private SqlLexer(String sql, SqlDialect dialect, Set<String> parameters) {
        this.sql = sql;
        this.blanked = sql.toCharArray();
        this.dialect = dialect;

        this.parameters = parameters;
    }

    /**
     * @param parameters the names that may be written as {@code :name}
     * @throws ToolException unless the text is one well-formed statement
     */
    public static SqlText read(String sql, SqlDialect dialect, Set<String> parameters) {
        if (sql.length() > MAX_LENGTH) {
            throw ToolException.invalidArguments(
                    "The SQL has " + sql.length() + " characters, and the limit is " + MAX_LENGTH + ". Shorten it.");
        }
        if (sql.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
            throw ToolException.invalidArguments("The SQL holds a NUL or half of a surrogate pair. Remove it.");
        }
        SqlText text = new SqlLexer(sql, dialect, parameters).statement();
        // Blanking can itself make a comment: in MySQL, "--" becomes one as soon as a space follows it.
        if ((!sql.startsWith(text.text()) || text.text().endsWith("--"))
                && !new SqlLexer(text.text(), dialect, parameters)
                        .statement()
                        .tokens()
                        .equals(text.tokens())) {
            throw ToolException.invalidArguments("A comment follows two minus signs. Put a space between the signs.");
        }
        return text;
    }

    private SqlText statement() {
        boolean ended = false;
        while (position < sql.length()) {
            if (skipSpaceOrComment()) {
                continue;
            }
            if (peek(0) == ';') {
                ended = !tokens.isEmpty();
                blank(position + 1);
            } else if (ended) {
                throw new ToolException(
                        ErrorCode.DENIED, "Only one statement is allowed in a call. Send each one by itself.");
            } else {
                token();
            }
        }
        if (tokens.isEmpty()) {
            throw ToolException.invalidArguments("The SQL is empty. Send one statement.");
        }
        SqlText text =
                new SqlText(new String(blanked, 0, tokens.get(tokens.size() - 1).end()), tokens, dialect);
        Brackets.check(text);
        if (dialect.has(Feature.STRINGS_AS_NAMES) && sql.indexOf('\'') >= 0) {
            StringNames.mark(tokens);
        }
        return text;
    }

    private boolean skipSpaceOrComment() {
        char c = peek(0);
        if (c == ' ' || c == '\n' || c == '\t' || c == '\r') {
            position++;
        } else if (isOddSpace(c)) {
            blank(position + 1);
        } else if ((c == '-' && peek(1) == '-' && (!dialect.has(Feature.SPACE_AFTER_DASHES) || peek(2) <= ' '))
                || (c == '#' && dialect.has(Feature.HASH_COMMENTS))) {
            int end = position;
            while (end < sql.length()
                    && sql.charAt(end) != '\n'
                    && !(dialect.has(Feature.RETURN_ENDS_COMMENT) && sql.charAt(end) == '\r')) {
                end++;
            }
            blank(end);
        } else if (c == '/' && peek(1) == '*') {
            blockComment();
        } else {
            return false;
        }
        return true;
    }

    private void blockComment() {
        if (dialect.has(Feature.EXECUTABLE_COMMENTS) && (peek(2) == '!' || (peek(2) == 'M' && peek(3) == '!'))) {
            throw new ToolException(ErrorCode.DENIED, "Executable comments are not allowed. Write the SQL plainly.");
        }
        int depth = 1;
        int end = position + 2;
        while (depth > 0) {
            if (end >= sql.length()) {
                throw malformed("A comment is never closed");
            } else if (sql.startsWith("*/", end)) {
                depth--;
                end += 2;
            } else if (dialect.has(Feature.NESTED_COMMENTS) && sql.startsWith("/*", end)) {
                depth++;
                end += 2;
            } else {
                end++;
            }
        }
        blank(end);
    }

    private void token() {
        char c = peek(0);
        boolean digitsStartNames = dialect.has(Feature.DIGITS_START_NAMES);
        boolean subscripts = dialect.has(Feature.SUBSCRIPTS_AND_COLONS);
        if (c == '\'' || (c == '"' && dialect.has(Feature.DOUBLE_QUOTED_STRINGS))) {
            string(position, dialect.has(Feature.BACKSLASH_ESCAPES));
        } else if (c == '"' || (c == '`' && dialect.has(Feature.BACKTICK_NAMES))) {
            int end = closingQuote(position, false);
            String mark = String.valueOf(c);
            add(Kind.QUOTED_NAME, end, sql.substring(position + 1, end - 1).replace(mark + mark, mark));
        } else if (c == '[' && dialect.has(Feature.SQUARE_BRACKET_NAMES)) {
            int end = after("]", position);
            add(Kind.QUOTED_NAME, end, sql.substring(position + 1, end - 1));
        } else if (digitsStartNames && isDigit(c) && (follows(".") || SqlCharacters.digitsStartName(sql, position))) {
            add(Kind.WORD, endOfWord(sql, position));
        } else if (isDigit(c) || (c == '.' && isDigit(peek(1)) && !(digitsStartNames && follows("")))) {
            number();
        } else if (startsWord(c)) {
            word();
        } else if (c == '$' && dialect.has(Feature.DOLLAR_QUOTES)) {
            dollarString();
        } else if (c == ':' && parameters.contains(sql.substring(position + 1, endOfWord(sql, position + 1)))) {
            int end = endOfWord(sql, position + 1);
            add(Kind.PARAMETER, end, sql.substring(position + 1, end));
        } else if (subscripts && c == ':') {
            add(Kind.SYMBOL, position + (peek(1) == ':' || peek(1) == '=' ? 2 : 1));
        } else if ("(),.".indexOf(c) >= 0
                || (subscripts && (c == '[' || c == ']'))
                || (dialect.has(Feature.STRUCT_BRACES) && (c == '{' || c == '}'))) {
            add(Kind.SYMBOL, position + 1);
        } else {
            operator();
        }
    }

    private void word() {
        int end = endOfWord(sql, position);
        char next = peek(end - position);
        char prefix = end == position + 1 ? Character.toLowerCase(peek(0)) : ' ';
        if (next == '\'' && dialect.has(Feature.UNKNOWN_STRING_RULES) && prefix != 'n') {
            throw malformed("A string with a prefix cannot be checked for this database");
        } else if (next == '\'' && dialect.has(Feature.ESCAPE_STRINGS) && prefix == 'e') {
            string(end, true);
        } else if (next == '\'' && (prefix == 'x' || (prefix == 'b' && dialect.has(Feature.BIT_STRINGS)))) {
            // Engines end these at the first quote, whatever the mode, so only digits are safe inside.
            int close = after("'", end + 1);
            if (!sql.substring(end + 1, close - 1).chars().allMatch(HexFormat::isHexDigit)) {
                throw malformed("A binary literal may hold only digits");
            }
            add(Kind.STRING, close);
        } else if (next == '\'' && prefix == 'n' && dialect.has(Feature.NATIONAL_STRINGS)) {
            string(end, dialect.has(Feature.BACKSLASH_ESCAPES));
        } else if (dialect.has(Feature.ESCAPE_STRINGS) && prefix == 'u' && next == '&' && peek(2) == '"') {
            int close = closingQuote(end + 1, false);
            String name = UnicodeNames.decode(sql.substring(end + 2, close - 1).replace("\"\"", "\""))
                    .filter(decoded -> dialect.has(Feature.UNICODE_NAMES))
                    .orElseThrow(() -> malformed("Write the name with its own letters instead of Unicode escapes"));
            add(Kind.QUOTED_NAME, close, name);
        } else if (dialect.has(Feature.ESCAPE_STRINGS)
                && previous().kind() == Kind.QUOTED_NAME
                && sql.substring(position, end).equalsIgnoreCase("uescape")) {
            throw malformed("Write the name's escapes with a backslash, and without UESCAPE");
        } else if (dialect.has(Feature.ESCAPE_STRINGS) && prefix == 'u' && next == '&' && peek(2) == '\'') {
            string(end + 1, false);
        } else {
            add(Kind.WORD, end);
        }
    }

    private void string(int quote, boolean escapes) {
        int end = closingQuote(quote, escapes);
        if (sql.substring(quote, end).indexOf('\\') >= 0) {
            if (dialect.has(Feature.UNKNOWN_STRING_RULES)) {
                throw malformed("A backslash in a string cannot be checked for this database");
            }
            // A continued string inherits the escape rules of its first part.
            if (dialect.has(Feature.ESCAPE_STRINGS) && previous().kind() == Kind.STRING) {
                throw malformed("Join these strings with ||");
            }
        }
        add(Kind.STRING, end);
    }

    private int closingQuote(int open, boolean escapes) {
        char mark = sql.charAt(open);
        int i = open + 1;
        while (i < sql.length()) {
            char c = sql.charAt(i);
            if ((c == '\\' && escapes) || (c == mark && i + 1 < sql.length() && sql.charAt(i + 1) == mark)) {
                i += 2;
            } else if (c == mark) {
                return i + 1;
            } else {
                i++;
            }
        }
        throw malformed("A quote is never closed");
    }

    private void dollarString() {
        int length = 1;
        while (startsWord(peek(length)) || (length > 1 && isDigit(peek(length)))) {
            length++;
        }
        if (peek(length) != '$') {
            throw malformed("Parameters have no values here; write the value itself");
        }
        add(Kind.STRING, after(sql.substring(position, position + length + 1), position + length + 1));
    }

    private void number() {
        int end = SqlCharacters.endOfNumber(sql, position, !dialect.has(Feature.DIGITS_START_NAMES));
        // Engines disagree on where "1from" or "1.e" ends.
        if (startsWord(peek(end - position)) || peek(end - position) == '$') {
            throw malformed("Put a space after the number, or quote the name");
        }
        add(Kind.NUMBER, end);
    }

    private void operator() {
        int end = dialect.has(Feature.FREE_OPERATORS)
                ? SqlCharacters.endOfFreeOperator(sql, position)
                : SqlCharacters.endOfFixedOperator(sql, position);
        if (end == position) {
            throw malformed(
                    "@?:$".indexOf(peek(0)) >= 0
                            ? "Variables and parameters are not available; write the value itself"
                            : "A character has no meaning in this database's SQL");
        }
        add(Kind.OPERATOR, end);
    }

    private SqlToken previous() {
        return tokens.isEmpty() ? SqlToken.NONE : tokens.get(tokens.size() - 1);
    }

    /** Whether this symbol, or for none a bare name, ends right here. */
    private boolean follows(String symbol) {
        SqlToken last = previous();
        return last.end() == position
                && (symbol.isEmpty()
                        ? last.kind() == Kind.WORD && !SqlGrammar.KEYWORDS.contains(last.word())
                        : last.is(symbol));
    }

    private int after(String closer, int from) {
        int found = sql.indexOf(closer, from);
        if (found < 0) {
            throw malformed("A quote is never closed");
        }
        return found + closer.length();
    }

    private void add(Kind kind, int end) {
        add(kind, end, sql.substring(position, end));
    }

    private void add(Kind kind, int end, String text) {
        boolean bare = kind == Kind.WORD || kind == Kind.OPERATOR || kind == Kind.SYMBOL;
        tokens.add(new SqlToken(kind, position, end, text, bare ? SqlDialect.lower(text) : ""));
        position = end;
    }

    private void blank(int end) {
        for (; position < end; position++) {
            blanked[position] = blanked[position] == '\n' ? '\n' : ' ';
        }
    }

    private char peek(int ahead) {
        return position + ahead < sql.length() ? sql.charAt(position + ahead) : '\0';
    }

    private ToolException malformed(String problem) {
        return ToolException.invalidArguments(
                problem + ", at \"" + sql.substring(position, Math.min(sql.length(), position + 30)) + "\".");
    }
}
