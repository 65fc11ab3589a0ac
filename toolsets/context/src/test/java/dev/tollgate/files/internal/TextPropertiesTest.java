package dev.tollgate.files.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.files.internal.text.Excerpt;
import dev.tollgate.files.internal.text.LineSource;
import dev.tollgate.files.internal.tree.FileRoots;
import dev.tollgate.files.internal.tree.PathGlob;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextPropertiesTest {
    private static final Pattern NOTE =
            Pattern.compile("\n\\[Lines [^.]*\\.(?: .*start_line=(\\d+)(?: and start_column=(\\d+))?\\.)?]$");

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("a", "b", "🐢", "\n", "\r\n", "\r", "abababab")
                .list()
                .ofMinSize(1)
                .ofMaxSize(40)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "1", tries = 300)
    void followingTheNotesGivesTheWholeTextOnce(@ForAll("texts") String text) throws IOException {
        StringBuilder read = new StringBuilder();
        Excerpt excerpt = new Excerpt(1, 1, 3, 7);
        while (true) {
            String part = excerpt.read(() -> new LineSource(new StringReader(text)), true);
            Matcher note = NOTE.matcher(part);
            boolean noted = note.find();
            read.append(part, 0, noted ? note.start() : part.length());
            assertThat(UTF_8.newEncoder().canEncode(part)).isTrue();
            if (!noted || note.group(1) == null) {
                break;
            }
            excerpt = new Excerpt(
                    Integer.parseInt(note.group(1)), Integer.parseInt(requireNonNullElse(note.group(2), "1")), 3, 7);
        }
        assertThat(read.toString()).isEqualTo(Replacement.withLineEnds(text, "\n"));
    }

    @Property(seed = "1", tries = 300)
    void editTouchesOnlyItsMatches(@ForAll("texts") String text) {
        assertThat(Replacement.of(text + "ab", "ab", "$", true, 10_000).text())
                .isEqualTo((text + "ab").replace("ab", "$"));
    }

    @Property(seed = "1", tries = 300)
    void everyGlobCompilesAndMatchesItsOwnText(@ForAll("globs") String glob) {
        boolean matches = new PathGlob(List.of(glob)).matches(glob);
        assertThat(matches || glob.contains("{")).isTrue();
    }

    @Provide
    Arbitrary<String> globs() {
        return Arbitraries.strings().withChars("a*?{},[]()\\.+|^$").ofMaxLength(12);
    }

    @Test
    void searchOutOfTimeSaysSo(@TempDir Path root) throws IOException {
        Files.writeString(root.resolve("a"), "x");
        FileFinder finder = new FileFinder(new FileRoots(List.of(root), List.of()), 1000, null);
        assertThat(finder.search(Map.of("pattern", "x"), Duration.ZERO))
                .containsEntry("truncated", true)
                .containsKey("hint");
        assertThat(new SearchPattern("[xy]", false, false).find("a".repeat(1000) + "x", () -> true))
                .isEqualTo(-1);
    }
}
