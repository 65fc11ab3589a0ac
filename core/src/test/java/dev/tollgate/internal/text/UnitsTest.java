package dev.tollgate.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ByteSize;
import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
    @Property(tries = 300, seed = "1")
    void durationsAndSizesReadBackAsWritten(@ForAll @LongRange(max = 3_000_000_000_000L) long amount) {
        assertThat(Durations.parse(Durations.format(Duration.ofMillis(amount)))).isEqualTo(Duration.ofMillis(amount));
        assertThat(ByteSize.parse(new ByteSize(amount).toString()).bytes()).isEqualTo(amount);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "s", "-1s", "1 hour", "1s x", "1,5s", "999999999d", "9999999999TiB"})
    void anythingElseIsAnErrorWithAnExample(String text) {
        assertThatThrownBy(() -> Durations.parse(text)).hasMessageContaining("30s");
        assertThatThrownBy(() -> ByteSize.parse(text)).hasMessageContaining("64KiB");
    }

    @Test
    void decimalAndBinaryUnitsDiffer() {
        assertThat(ByteSize.parse("1.5 kb").bytes()).isEqualTo(1500);
        assertThat(ByteSize.parse("1.5KiB").bytes()).isEqualTo(1536);
        assertThat(Durations.parse("1h 30m")).isEqualTo(Durations.parse("1.5h"));
    }
}
