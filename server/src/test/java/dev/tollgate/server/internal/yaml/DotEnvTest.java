package dev.tollgate.server.internal.yaml;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.text.DotEnv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class DotEnvTest {
    @Property(tries = 300, seed = "3")
    void quotedValueReadsBackExactly(
            @ForAll @Chars({'a', 'n', ' ', '#', '"', '\'', '\\', '\n', '=', '$', '亀'}) @StringLength(max = 12)
                    String value)
            throws IOException {
        assertThat(parse("A=1\nV=\"" + value.replace("\\", "\\\\").replace("\"", "\\\"") + "\" # note\nB=2")
                        .get("V"))
                .contains(value);
    }

    @Property(tries = 500, seed = "4")
    void anyTextLeavesEarlierLinesIntact(
            @ForAll @Chars({'V', ' ', '#', '"', '\'', '\\', '\n', '='}) @StringLength(max = 16) String text)
            throws IOException {
        assertThat(parse("A=1\n" + text).get("A")).contains("1");
    }

    private static DotEnv parse(String text) throws IOException {
        Path file = Files.writeString(Files.createTempFile("tollgate", ".env"), text);
        try {
            return new DotEnv(file);
        } finally {
            Files.delete(file);
        }
    }
}
