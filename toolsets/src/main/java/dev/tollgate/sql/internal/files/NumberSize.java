package dev.tollgate.sql.internal.files;

import java.math.BigDecimal;
import java.util.Optional;

/** The narrowest SQL type that holds every number of a column. */
final class NumberSize {
    private static final int MAX_DIGITS = 38;
    private static final int BIGINT_DIGITS = 18;
    private static final int DOUBLE_DIGITS = 17;
    private static final int MAX_MONEY_SCALE = 10;

    private int whole;
    private int scale;
    private int significant;
    private boolean exponent;

    void see(String number) {
        if (number.indexOf('e') > 0 || number.indexOf('E') > 0) {
            exponent = true;
            return;
        }
        int point = number.indexOf('.');
        whole = Math.max(whole, (point < 0 ? number.length() : point) - (number.startsWith("-") ? 1 : 0));
        scale = Math.max(scale, point < 0 ? 0 : number.length() - point - 1);
        if (number.length() > DOUBLE_DIGITS) {
            significant = Math.max(significant, new BigDecimal(number).precision());
        }
    }

    /** Empty if no type holds them all exactly. */
    Optional<String> type() {
        if (significant <= DOUBLE_DIGITS && (exponent || scale > MAX_MONEY_SCALE)) {
            return Optional.of("DOUBLE");
        }
        if (exponent || whole + scale > MAX_DIGITS) {
            return Optional.empty();
        }
        return Optional.of(
                scale == 0 && whole <= BIGINT_DIGITS ? "BIGINT" : "DECIMAL(" + MAX_DIGITS + "," + scale + ")");
    }
}
