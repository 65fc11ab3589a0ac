package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cell without its currency or percent sign, and with accounting brackets as a minus. */
record Amount(String number, String unit) {
    private static final String UNIT = "([A-Z]{0,3}\\p{Sc})";
    private static final String SPACE = "[ \u00A0\u202F]*";
    private static final Pattern FORM = Pattern.compile("([-+\u2212(]?)" + SPACE + "(?:" + UNIT + SPACE
            + ")?([-\u2212(]?)([\\d.,].*?)(\\)?)(?:" + SPACE + "(" + UNIT + "|%))?(\\)?)");

    static Amount of(String text) {
        Matcher parts = FORM.matcher(text);
        if (isBare(text) || !parts.matches() || (parts.group(2) != null && parts.group(6) != null)) {
            return new Amount(text, "");
        }
        String sign = parts.group(1) + parts.group(3);
        if (sign.length() > 1 || !(parts.group(5) + parts.group(8)).equals(sign.equals("(") ? ")" : "")) {
            return new Amount(text, "");
        }
        String unit = requireNonNullElse(parts.group(2), requireNonNullElse(parts.group(6), ""));
        boolean plus = sign.equals("+") && !unit.isEmpty();
        return new Amount((plus ? "" : sign.replace('(', '-')) + parts.group(4), unit);
    }

    private static boolean isBare(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '(' || c == '%' || Character.getType(c) == Character.CURRENCY_SYMBOL) {
                return false;
            }
        }
        return true;
    }
}
