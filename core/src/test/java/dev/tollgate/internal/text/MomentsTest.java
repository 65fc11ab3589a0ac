package dev.tollgate.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MomentsTest {
    /** The Tuesday after summer time began there. */
    private static final Clock BERLIN = Clock.fixed(Instant.parse("2026-03-31T10:00:00Z"), ZoneId.of("Europe/Berlin"));

    @ParameterizedTest
    @CsvSource({
        "2026-03-29, 2026-03-28T23:00:00Z, 2026-03-29T22:00:00Z",
        "last Tuesday, 2026-03-23T23:00:00Z, 2026-03-24T23:00:00Z",
        "yesterday, 2026-03-29T22:00:00Z, 2026-03-30T22:00:00Z",
        "2026-03-30 14:30, 2026-03-30T12:30:00Z, 2026-03-30T12:30:00Z",
        "2026-03-30T14:30:00-05:00, 2026-03-30T19:30:00Z, 2026-03-30T19:30:00Z",
        "36h, 2026-03-29T22:00:00Z, 2026-03-29T22:00:00Z"
    })
    void periodRunsFromItsStartToItsEndInTheClocksZone(String text, Instant start, Instant end) {
        assertThat(Moments.start(text, BERLIN)).isEqualTo(start);
        assertThat(Moments.end(text, BERLIN)).isEqualTo(end);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "2026-02-30", "03/04/2026", "soon", "2026"})
    void otherTextIsRefusedWithTheForms(String text) {
        assertThatThrownBy(() -> Moments.start(text, BERLIN))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Write a day");
    }
}
