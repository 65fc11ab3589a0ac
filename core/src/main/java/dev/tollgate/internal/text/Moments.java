package dev.tollgate.internal.text;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The ends of a period as a person writes them. What names no zone is in the clock's. */
public final class Moments {
    private Moments() {}

    /** @throws IllegalArgumentException with the forms that it takes */
    public static Instant start(String text, Clock clock) {
        return parse(text, clock, 0);
    }

    /** A day is included whole. */
    public static Instant end(String text, Clock clock) {
        return parse(text, clock, 1);
    }

    private static Instant parse(String given, Clock clock, int daysOn) {
        String text = given.strip().toUpperCase(Locale.ROOT);
        try {
            Optional<LocalDate> day = day(text, LocalDate.now(clock));
            if (day.isPresent()) {
                return day.get().plusDays(daysOn).atStartOfDay(clock.getZone()).toInstant();
            }
            if (!text.matches("\\d{4}-.*")) {
                return clock.instant().minus(Durations.parse(given));
            }
            String time = text.replaceFirst(" ", "T");
            return time.matches(".*T.*[Z+-].*")
                    ? OffsetDateTime.parse(time).toInstant()
                    : LocalDateTime.parse(time).atZone(clock.getZone()).toInstant();
        } catch (DateTimeException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "\"" + Texts.cut(given, 60)
                            + "\" is not a time. Write a day (2026-03-17, today, yesterday, tuesday),"
                            + " a time (2026-03-17T14:30, with or without a zone), or how long ago (36h, 7d).",
                    e);
        }
    }

    private static Optional<LocalDate> day(String text, LocalDate today) {
        if (text.matches("\\d{4}-\\d\\d-\\d\\d")) {
            return Optional.of(LocalDate.parse(text));
        }
        if (text.equals("TODAY") || text.equals("YESTERDAY")) {
            return Optional.of(today.minusDays(text.equals("TODAY") ? 0 : 1));
        }
        return Stream.of(DayOfWeek.values())
                .filter(weekday -> text.replaceFirst("^LAST ", "").equals(weekday.name()))
                .findFirst()
                .map(weekday -> today.with(TemporalAdjusters.previous(weekday)));
    }
}
