package dev.tollgate.sql.internal.files;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/** The narrowest SQL type that holds every number of a column. */
final class NumberSize {
    private static final int MAX_DIGITS = 38;
    private static final int BIGINT_DIGITS = 18;
    private static final int SAFE_DIGITS = 15;
    private static final int MAX_MONEY_SCALE = 10;

    private int whole;
    private int scale;
    private boolean exponent;
    private boolean infinite;
    private boolean beyondDouble;

    void see(String number) {
        if (Character.isLetter(number.charAt(number.length() - 1))) {
            infinite = true;
            return;
        }
        boolean scientific = number.indexOf('e') > 0 || number.indexOf('E') > 0;
        if (scientific || number.length() > SAFE_DIGITS) {
            BigDecimal exact = new BigDecimal(number);
            beyondDouble = beyondDouble || !fitsDouble(exact);
            exponent |= scientific;
            whole = Math.max(whole, exact.precision() - exact.scale());
            scale = Math.max(scale, exact.scale());
            return;
        }
        int point = number.indexOf('.');
        whole = Math.max(whole, (point < 0 ? number.length() : point) - (number.startsWith("-") ? 1 : 0));
        scale = Math.max(scale, point < 0 ? 0 : number.length() - point - 1);
    }

    /** Empty if no type holds them all exactly. */
    Optional<String> type() {
        if (!beyondDouble && (exponent || infinite || scale > MAX_MONEY_SCALE)) {
            return Optional.of("DOUBLE");
        }
        if (infinite || (long) whole + scale > MAX_DIGITS) {
            return Optional.empty();
        }
        return Optional.of(
                scale == 0 && whole <= BIGINT_DIGITS ? "BIGINT" : "DECIMAL(" + MAX_DIGITS + "," + scale + ")");
    }

    /** Whether a double gives the same digits back. */
    private static boolean fitsDouble(BigDecimal exact) {
        double value = exact.doubleValue();
        return Double.isFinite(value)
                && new BigDecimal(value)
                                .round(new MathContext(exact.precision()))
                                .compareTo(exact)
                        == 0;
    }
}
