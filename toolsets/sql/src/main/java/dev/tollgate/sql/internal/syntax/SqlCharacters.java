package dev.tollgate.sql.internal.syntax;

import java.util.HexFormat;
import java.util.List;

/** Where words, numbers and operators end. Each method gives the offset after the last character. */
final class SqlCharacters {
    private static final int LONGEST_OPERATOR = 64;
    private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|`?";
    private static final List<String> LONG_OPERATORS =
            List.of("<=>", "->>", "->", "<=", ">=", "<>", "!=", "==", "||", "&&", "<<", ">>");

    private SqlCharacters() {}

    static int endOfWord(String sql, int from) {
        int end = from;
        while (startsWord(at(sql, end)) || isDigit(at(sql, end)) || at(sql, end) == '$') {
            end++;
        }
        return end;
    }

    static int endOfNumber(String sql, int from, boolean underscores) {
        // An engine that has no underscores in numbers has no upper-case bases either.
        char base = underscores ? Character.toLowerCase(at(sql, from + 1)) : at(sql, from + 1);
        if (at(sql, from) == '0'
                && (base == 'x' || base == 'b')
                && (base == 'x' ? HexFormat.isHexDigit(at(sql, from + 2)) : "01".indexOf(at(sql, from + 2)) >= 0)) {
            int end = from + 2;
            while (base == 'x' ? HexFormat.isHexDigit(at(sql, end)) : at(sql, end) == '0' || at(sql, end) == '1') {
                end++;
            }
            return end;
        }
        int end = endOfDigits(sql, from, underscores);
        end = at(sql, end) == '.' ? endOfDigits(sql, end + 1, underscores) : end;
        int exponent = end + (at(sql, end + 1) == '+' || at(sql, end + 1) == '-' ? 2 : 1);
        return (at(sql, end) == 'e' || at(sql, end) == 'E') && isDigit(at(sql, exponent))
                ? endOfDigits(sql, exponent, underscores)
                : end;
    }

    /** Whether the digits here start a name, as in {@code 2nd} or {@code 0xz}. An exponent always makes a number. */
    static boolean digitsStartName(String sql, int from) {
        int digits = endOfDigits(sql, from, false);
        int number = endOfNumber(sql, from, false);
        boolean based = at(sql, digits) == 'x' || at(sql, digits) == 'b';
        return (number == digits || based) && endOfWord(sql, from) > number;
    }

    /** Any run of operator characters, but one of only standard characters never ends in a sign. */
    static int endOfFreeOperator(String sql, int from) {
        int end = from;
        while (OPERATOR_CHARACTERS.indexOf(at(sql, end)) >= 0
                && !sql.startsWith("--", end)
                && !sql.startsWith("/*", end)
                && end - from < LONGEST_OPERATOR) {
            end++;
        }
        if (sql.substring(from, end).chars().allMatch(c -> "+-*/<>=".indexOf(c) >= 0)) {
            while (end > from + 1 && "+-".indexOf(sql.charAt(end - 1)) >= 0) {
                end--;
            }
        }
        return end;
    }

    /** Two slashes are none, since some engines take them for a comment. */
    static int endOfFixedOperator(String sql, int from) {
        if ("+-*/<>=~!%^&|".indexOf(at(sql, from)) < 0 || sql.startsWith("//", from)) {
            return from;
        }
        for (String operator : LONG_OPERATORS) {
            if (sql.startsWith(operator, from)) {
                return from + operator.length();
            }
        }
        return from + 1;
    }

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    static boolean startsWord(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c >= 0x80 && !isOddSpace(c));
    }

    /** Some engines take these for spaces and others for letters, so they become plain spaces. */
    static boolean isOddSpace(char c) {
        return c == '\f'
                || c == 0x0B
                || (c >= 0x80
                        && (Character.isSpaceChar(c) || (c >= 0x200B && c <= 0x200F) || c == 0x2060 || c == 0xFEFF));
    }

    private static int endOfDigits(String sql, int from, boolean underscores) {
        int end = from;
        while (isDigit(at(sql, end))
                || (underscores && end > from && at(sql, end) == '_' && isDigit(at(sql, end + 1)))) {
            end++;
        }
        return end;
    }

    private static char at(String sql, int offset) {
        return offset < sql.length() ? sql.charAt(offset) : '\0';
    }
}
