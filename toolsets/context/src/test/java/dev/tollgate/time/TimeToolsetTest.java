package dev.tollgate.time;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeToolsetTest {
    private final Gate gate = Gate.builder()
            .inMemoryStore()
            .toolset(
                    "time",
                    "my_",
                    TimeToolset.builder()
                            .clock(Clock.fixed(Instant.parse("2026-03-29T01:00:00.5Z"), ZoneOffset.UTC))
                            .timezone(ZoneId.of("Europe/Paris"))
                            .build())
            .build();

    @AfterEach
    void close() {
        gate.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''               | iso   | 2026-03-29T03:00:00+02:00
            utc              | iso   | 2026-03-29T01:00:00Z
            america/new york | iso   | 2026-03-28T21:00:00-04:00
            UTC+5:45         | iso   | 2026-03-29T06:45:00+05:45
            -0330            | iso   | 2026-03-28T21:30:00-03:30
            Asia/Tokyo       | unix  | 1774746000
            Asia/Tokyo       | words | Sunday, 29 March 2026, 10:00:00 UTC+09:00 (Asia/Tokyo)
            """)
    void tellsTheTimeInAnyZoneAndFormat(String zone, String format, String expected) {
        assertThat(gate.call("my_get_current_time", Map.of("timezone", zone, "format", format))
                        .text())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"Tokyo,Asia/Tokyo", "Europe/Pariss,Europe/Paris", "IST,IANA name", "+19:00,-18:00"})
    void unknownZoneIsNeverGuessed(String zone, String advice) {
        ToolResult result = gate.call("my_get_current_time", Map.of("timezone", zone));
        assertThat(result.error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(result.text()).contains(advice);
    }

    @Test
    void instructionsNameOnlyVisibleTools() {
        assertThat(gate.instructions(Principal.LOCAL)).contains("my_get_current_time");
        assertThat(TimeToolset.builder().build().instructions(tool -> false)).isEmpty();
    }
}
