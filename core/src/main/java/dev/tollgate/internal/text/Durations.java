package dev.tollgate.internal.text;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as config and messages write them: {@code 500ms}, {@code 30s}, {@code 1h30m}, {@code 7d}. */
public final class Durations {
    private static final Pattern PART = Pattern.compile("\\G(\\d{1,9}(?:\\.\\d{1,3})?) ?(ms|s|m|h|d) ?");
    private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms");
    private static final long[] MILLIS = {86_400_000, 3_600_000, 60_000, 1000, 1};
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private Durations() {}

    /** Parses a duration, or throws {@link IllegalArgumentException}. */
    public static Duration parse(String text) {
        String trimmed = text.strip();
        Matcher part = PART.matcher(trimmed);
        Duration total = Duration.ZERO;
        int end = 0;
        while (part.find()) {
            BigDecimal unit = BigDecimal.valueOf(MILLIS[UNITS.indexOf(part.group(2))]);
            total = total.plusMillis(
                    new BigDecimal(part.group(1)).multiply(unit).longValue());
            end = part.end();
        }
        if (end == 0 || end < trimmed.length() || total.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException(
                    "\"" + text + "\" is not a duration of up to 100 years. Write one like 500ms, 30s, 5m, 1h or 7d.");
        }
        return total;
    }

    public static String format(Duration duration) {
        long rest = duration.toMillis();
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < MILLIS.length; i++) {
            if (rest >= MILLIS[i]) {
                text.append(rest / MILLIS[i]).append(UNITS.get(i));
                rest %= MILLIS[i];
            }
        }
        return text.isEmpty() ? "0s" : text.toString();
    }
}
