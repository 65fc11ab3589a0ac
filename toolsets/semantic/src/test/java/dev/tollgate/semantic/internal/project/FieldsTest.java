package dev.tollgate.semantic.internal.project;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class FieldsTest {
    @Provide
    Arbitrary<String> documents() {
        return Arbitraries.of(
                        "name: a",
                        "type: int",
                        "columns:",
                        "ref_sql: x",
                        "is_hidden:",
                        "<<: *a",
                        "&a ",
                        "*a",
                        "- ",
                        "\n",
                        "\n",
                        "\n  ",
                        "{",
                        "}",
                        "[",
                        "]",
                        ", ",
                        ": ",
                        "? ",
                        "'",
                        "\"",
                        "\\U",
                        "\\x",
                        "!!",
                        "%",
                        "---",
                        "\t",
                        "|",
                        "😀")
                .list()
                .ofMaxSize(14)
                .map(pieces -> String.join("", pieces));
    }

    @Property(seed = "8", tries = 3000)
    void anyTextIsAModelOrAProblemWithItsFile(@ForAll("documents") String text) {
        try {
            assertThat(Model.read(ProjectFields.parse(text, "m.yml"), "").selectable())
                    .isNotEmpty();
        } catch (ProjectException e) {
            assertThat(e.place()).matches("m\\.yml(:\\d+)?");
        }
    }
}
