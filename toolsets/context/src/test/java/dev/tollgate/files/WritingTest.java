package dev.tollgate.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Tool;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WritingTest extends FilesFixture {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void changesKeepEncodingMarkLineEndsAndPermissions(String name) throws IOException {
        Charset charset = Charset.forName(name);
        Path file = Files.write(root.resolve("a"), "\uFEFFone\r\ntwo\r\nthree\nfour".getBytes(charset));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxrw----"));

        assertThat(call("edit_file", "path", "a", "old_text", "one\ntwo", "new_text", "żółw\n$1\n2")
                        .text())
                .isEqualTo("{\"path\":\"a\",\"replacements\":1,\"first_line\":1}");
        assertThat(file).hasBinaryContent("\uFEFFżółw\r\n$1\r\n2\r\nthree\nfour".getBytes(charset));
        call("write_file", "path", "a", "content", "new\n", "overwrite", true);
        assertThat(file).hasBinaryContent("\uFEFFnew\r\n".getBytes(charset));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rwxrw----");
        assertThat(root.toFile().list()).containsExactly("a");
    }

    @Test
    void guessedCodePageTakesOnlyAsciiUntilItIsNamed() throws IOException {
        Path file = Files.writeString(root.resolve("a"), "café a", StandardCharsets.ISO_8859_1);
        assertThat(call("edit_file", "path", "a", "old_text", " a", "new_text", " b")
                        .isError())
                .isFalse();
        assertThat(call("edit_file", "path", "a", "old_text", "b", "new_text", "ü")
                        .text())
                .contains("Pass the file's encoding");
        assertThat(call("edit_file", "path", "a", "old_text", "b", "new_text", "亀", "encoding", "cp1252")
                        .text())
                .contains("cannot hold");
        call("edit_file", "path", "a", "old_text", "b", "new_text", "ü", "encoding", "cp1252");
        assertThat(file).hasBinaryContent("café ü".getBytes(StandardCharsets.ISO_8859_1));
    }

    @Test
    void doubtfulChangeLeavesTheFileAlone() throws IOException {
        Path file = file("a", "x\nx\n");
        assertThat(call("edit_file", "path", "a", "old_text", "x", "new_text", "y")
                        .text())
                .contains("lines 1 and 2");
        assertThat(call("edit_file", "path", "a", "old_text", "z", "new_text", "y")
                        .text())
                .contains("not in the file");
        assertThat(call("edit_file", "path", "a", "old_text", "", "new_text", "y")
                        .text())
                .contains("cannot be empty");
        assertThat(call("write_file", "path", "a", "content", "y").text()).contains("set overwrite");
        assertThat(call("write_file", "path", "a/b", "content", "y").text())
                .contains("in the way")
                .doesNotContain(root.toString());
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
        assertThat(call("write_file", "path", "a", "content", "y", "overwrite", true)
                        .text())
                .contains("Permission denied");
        assertThat(file).hasContent("x\nx\n");
    }

    @Test
    void damagedFileIsReadButNotEdited() throws IOException {
        Files.write(root.resolve("a"), HexFormat.of().parseHex("c3a9c3a9c3a9ff61"));
        assertThat(call("read_file", "path", "a").text()).startsWith("ééé\uFFFDa\n[Each");
        assertThat(call("edit_file", "path", "a", "old_text", "a", "new_text", "b")
                        .text())
                .contains("would lose");
    }

    @Test
    void newFileGetsItsFoldersAndALinkStaysALink() throws IOException {
        assertThat(call("write_file", "path", "x/y/a", "content", "亀 亀").text()).contains("\"created\":true");
        Path link = Files.createSymbolicLink(root.resolve("link"), root.resolve("x/y/a"));
        call("edit_file", "path", "link", "old_text", "亀", "new_text", "z", "replace_all", true);
        assertThat(link).isSymbolicLink().hasContent("z z");
        assertThat(gate.tools())
                .filteredOn(Tool::isDestructive)
                .extracting(Tool::name)
                .containsExactlyInAnyOrder("write_file", "edit_file");
    }

    @Test
    void editsAtOnceAllCount() throws IOException {
        Path file = file("a", "abcdefgh");
        "abcdefgh"
                .chars()
                .mapToObj(letter -> CompletableFuture.runAsync(
                        () -> call("edit_file", "path", "a", "old_text", Character.toString(letter), "new_text", "-"),
                        work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(file).hasContent("--------");
    }
}
