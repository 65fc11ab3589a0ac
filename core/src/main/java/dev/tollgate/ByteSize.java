package dev.tollgate;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number of bytes, written in config as {@code 512}, {@code 64KiB} or {@code 2GB}. */
public record ByteSize(long bytes) {
    private static final Pattern FORM = Pattern.compile("(?i)(\\d{1,18}(?:\\.\\d{1,9})?) ?(?:([KMGT])(i)?B|B)?");
    private static final String UNITS = "KMGT";

    public ByteSize {
        if (bytes < 0) {
            throw new IllegalArgumentException("A size cannot be negative.");
        }
    }

    public static ByteSize kibibytes(long count) {
        return new ByteSize(Math.multiplyExact(count, 1L << 10));
    }

    public static ByteSize mebibytes(long count) {
        return new ByteSize(Math.multiplyExact(count, 1L << 20));
    }

    /** Parses a size, or throws {@link IllegalArgumentException}. */
    public static ByteSize parse(String text) {
        Matcher match = FORM.matcher(text.strip());
        if (match.matches()) {
            String unit = match.group(2);
            int power = unit == null ? 0 : UNITS.indexOf(unit.toUpperCase(Locale.ROOT)) + 1;
            BigInteger bytes = new BigDecimal(match.group(1))
                    .multiply(BigDecimal.valueOf(match.group(3) == null ? 1000 : 1024)
                            .pow(power))
                    .toBigInteger();
            if (bytes.bitLength() < Long.SIZE) {
                return new ByteSize(bytes.longValue());
            }
        }
        throw new IllegalArgumentException("\"" + text + "\" is not a size. Write one like 64KiB or 512MiB.");
    }

    @Override
    public String toString() {
        for (int power = UNITS.length(); power > 0; power--) {
            long unit = 1L << (10 * power);
            if (bytes >= unit && bytes % unit == 0) {
                return bytes / unit + UNITS.substring(power - 1, power) + "iB";
            }
        }
        return bytes + "B";
    }
}
