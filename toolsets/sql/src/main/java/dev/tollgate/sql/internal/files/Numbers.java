package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as people write them. One with a leading zero is a code, and is not read. */
final class Numbers {
    private static final String SPACES = " '\u2019\u00A0\u202F";
    private static final Pattern WITH_POINT = pattern("\\.", ",");
    private static final Pattern WITH_COMMA = pattern(",", ".");
    private static final int MAX_LENGTH = 60;

    private Numbers() {}

    static @Nullable String read(String text, char mark) {
        if (isPlain(text, mark)) {
            return text.replace(mark, '.');
        }
        if (text.length() > MAX_LENGTH) {
            return null;
        }
        // Full-width digits, and the minus that accounting systems put last.
        String usual = Normalizer.normalize(Amount.of(text).number(), Normalizer.Form.NFKC);
        if (usual.chars().filter(Character::isDigit).count()
                != text.chars().filter(Character::isDigit).count()) {
            return null;
        }
        usual = usual.endsWith("-") ? "-" + usual.substring(0, usual.length() - 1) : usual;
        Matcher number = (mark == '.' ? WITH_POINT : WITH_COMMA).matcher(usual);
        if (!number.matches() || (number.group(2) == null && number.group(4) == null)) {
            return null;
        }
        // A plus before a whole number is most often a telephone's.
        boolean whole = number.group(4) == null;
        String exponent = requireNonNullElse(number.group(5), "");
        if (whole && number.group(1).equals("+") && exponent.isEmpty()) {
            return null;
        }
        String plain = (number.group(1).isEmpty() || number.group(1).equals("+") ? "" : "-")
                + requireNonNullElse(number.group(2), "0").replaceAll("\\D", "")
                + (whole ? "" : "." + number.group(4))
                + exponent;
        return exponent.isEmpty() ? plain : withoutSmallExponent(plain);
    }

    static String withoutSmallExponent(String text) {
        BigDecimal number = new BigDecimal(text).stripTrailingZeros();
        return Math.abs(number.scale()) <= 10 ? number.toPlainString() : text;
    }

    /** Nearly every number is of this form, which needs no regular expression. */
    private static boolean isPlain(String text, char mark) {
        int start = text.startsWith("-") ? 1 : 0;
        int point = text.indexOf(mark);
        int end = point < 0 ? text.length() : point;
        if (end == start || point == text.length() - 1 || (text.charAt(start) == '0' && end > start + 1)) {
            return false;
        }
        for (int i = start; i < text.length(); i++) {
            if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
                return false;
            }
        }
        return true;
    }

    private static Pattern pattern(String mark, String group) {
        return Pattern.compile("([-+\u2212]?)(0|[1-9]\\d*|[1-9]\\d{0,2}([" + group + SPACES
                + "])\\d{3}(?:\\3\\d{3})*)?(?:" + mark + "(\\d+))?([eE][-+]?\\d{1,3})?");
    }
}
