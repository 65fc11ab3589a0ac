package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates and times as people write them. Each method gives the ISO form, or null. */
final class DateForms {
    private static final String REST = "(?:(?:T|,? )(.+))?";
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d\\d?)\\2(\\d\\d?)" + REST);
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4})" + REST);
    private static final Pattern DAY_AND_NAME = Pattern.compile("(\\d\\d?)[- ]([A-Za-z]{3,9})\\.?[- ](\\d{4})" + REST);
    private static final Pattern NAME_AND_DAY = Pattern.compile("([A-Za-z]{3,9})\\.? (\\d\\d?),? (\\d{4})" + REST);
    private static final Pattern TIME =
            Pattern.compile("(?i)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?(?:[ \u202F]?([ap])m)?");
    private static final Pattern ZONED =
            Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[T ]([\\d:.]+) ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)");

    private DateForms() {}

    static @Nullable String read(String text, boolean dayFirst) {
        if (isSafeIsoDate(text)) {
            return text;
        }
        Matcher date = YEAR_FIRST.matcher(text);
        if (date.matches()) {
            return of(date.group(1), number(date, 3), number(date, 4), date.group(5));
        }
        if (date.usePattern(YEAR_LAST).matches()) {
            // Nobody puts the month first with dots.
            boolean day = dayFirst || date.group(2).equals(".");
            return of(date.group(4), number(date, day ? 3 : 1), number(date, day ? 1 : 3), date.group(5));
        }
        if (date.usePattern(DAY_AND_NAME).matches()) {
            return of(date.group(3), month(date.group(2)), number(date, 1), date.group(4));
        }
        return date.usePattern(NAME_AND_DAY).matches()
                ? of(date.group(3), month(date.group(1)), number(date, 2), date.group(4))
                : null;
    }

    static @Nullable String instant(String text) {
        Matcher parts = ZONED.matcher(text);
        try {
            return parts.matches() && LocalTime.parse(parts.group(2)).toNanoOfDay() % 1000 == 0
                    ? DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(OffsetDateTime.of(
                            LocalDate.parse(parts.group(1)),
                            LocalTime.parse(parts.group(2)),
                            ZoneOffset.of(parts.group(3).replace("UTC", "Z"))))
                    : null;
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** A time by itself needs seconds or AM, since 3:45 may as well be minutes or a score. */
    static @Nullable String time(String text) {
        return text.length() > "00:00".length() ? clock(text) : null;
    }

    private static @Nullable String clock(String text) {
        Matcher time = TIME.matcher(text);
        if (!time.matches() || (time.group(5) != null && number(time, 1) > 12)) {
            return null;
        }
        int hour = time.group(5) == null
                ? number(time, 1)
                : number(time, 1) % 12 + (time.group(5).equalsIgnoreCase("p") ? 12 : 0);
        int nanos = Integer.parseInt((requireNonNullElse(time.group(4), "") + "000000000").substring(0, 9));
        if (nanos % 1000 != 0) {
            // The database keeps microseconds, and would merge finer times.
            return null;
        }
        try {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.of(hour, number(time, 2), number(time, 3), nanos));
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static @Nullable String of(String year, int month, int day, @Nullable String rest) {
        String time = rest == null ? "" : clock(rest);
        try {
            return time == null ? null : (LocalDate.of(Integer.parseInt(year), month, day) + " " + time).strip();
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static int month(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(upper))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
    }

    private static int number(Matcher match, int group) {
        return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
    }

    /** Most dates are ISO ones that exist in any year, which needs no regular expression to see. */
    private static boolean isSafeIsoDate(String text) {
        if (text.length() != "2024-01-01".length()) {
            return false;
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((i == 4 || i == 7) ? c != '-' : (c < '0' || c > '9')) {
                return false;
            }
        }
        int month = Integer.parseInt(text, 5, 7, 10);
        int day = Integer.parseInt(text, 8, 10, 10);
        return month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).minLength();
    }
}
