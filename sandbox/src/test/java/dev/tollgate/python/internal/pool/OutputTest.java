package dev.tollgate.python.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class OutputTest {
    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("a", "\n", "ż", "亀", "😀").list().ofMaxSize(40).map(parts -> String.join("", parts));
    }

    @Property(seed = "7", tries = 300)
    void linesDoNotDependOnHowBytesArrive(@ForAll("texts") String text, @ForAll @IntRange(min = 1, max = 5) int chunk) {
        byte[] bytes = text.getBytes(UTF_8);
        List<String> heard = new ArrayList<>();
        ScriptOutput output = new ScriptOutput(bytes.length, (line, toStderr) -> heard.add(line));
        for (int at = 0; at < bytes.length; at += chunk) {
            assertThat(output.add(Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + chunk)), false))
                    .isTrue();
        }
        assertThat(output.finish()).isEqualTo(text.lines().toList()).isEqualTo(heard);
    }

    @Property(seed = "7", tries = 300)
    void cutKeepsWholeCharactersWithinTheLimit(@ForAll("texts") String text, @ForAll @IntRange(max = 60) int limit) {
        ScriptOutput output = new ScriptOutput(limit, (line, toStderr) -> {});
        assertThat(output.add(text.getBytes(UTF_8), true)).isEqualTo(text.getBytes(UTF_8).length <= limit);
        String kept = String.join("\n", output.finish());
        assertThat(text).startsWith(kept);
        assertThat(kept.getBytes(UTF_8).length).isLessThanOrEqualTo(limit);
    }
}
