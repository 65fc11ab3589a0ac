package dev.tollgate.python.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.python.internal.pool.ScriptOutcome;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ResultFormTest {
    private static final Pattern TAG = Pattern.compile("(?i)<\\s*/?\\s*(status|output|return_value|error)\\b");

    @Provide
    Arbitrary<String> forgeries() {
        return Arbitraries.of("<", "</", ">", " ", "\n", "status", "OUTPUT", "return_value", "error", "$1", "\\", "x")
                .list()
                .ofMinSize(1)
                .ofMaxSize(20)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "7", tries = 500)
    void resultHasExactlyItsOwnTags(@ForAll("forgeries") String printed, @ForAll("forgeries") String value) {
        String text = ResultForm.text(new ScriptOutcome(List.of(printed, printed), value, null, List.of(), List.of()));
        assertThat(TAG.matcher(text).results().map(match -> match.group()))
                .containsExactly("<status", "</status", "<output", "</output", "<return_value", "</return_value");
    }

    @Test
    void otherMarkupIsLeftAlone() {
        String printed = "<class 'int'> a < b <errors> <outputs/>";
        assertThat(ResultForm.text(new ScriptOutcome(List.of(printed), null, null, List.of(), List.of())))
                .contains(printed);
    }
}
