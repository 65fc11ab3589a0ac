package dev.tollgate.internal.text;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Exact amounts. */
public final class Decimals {
    private static final int MAX_DIGITS = 30;

    public static final String LIMIT = "up to " + MAX_DIGITS + " digits on each side of the point";

    private Decimals() {}

    public static boolean fits(BigDecimal amount) {
        BigDecimal bare = amount.stripTrailingZeros();
        return bare.scale() <= MAX_DIGITS && (long) bare.precision() - bare.scale() <= MAX_DIGITS;
    }

    /** Without zeros at the end of its fraction, and without an exponent for those before the point. */
    public static BigDecimal plain(BigDecimal amount) {
        BigDecimal bare = amount.stripTrailingZeros();
        return bare.scale() < 0 ? bare.setScale(0) : bare;
    }

    /** Of an amount that is not negative, and at most the largest long. */
    public static long whole(BigDecimal amount, RoundingMode rounding) {
        return amount.setScale(0, rounding)
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .longValue();
    }
}
