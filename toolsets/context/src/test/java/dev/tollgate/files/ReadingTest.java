package dev.tollgate.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest extends FilesFixture {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void unicodeIsReadAndSearchedWithAnyLineEnd(String charset) throws IOException {
        Files.write(root.resolve("marked"), "\uFEFFżółw\r\n亀 🐢\rend".getBytes(Charset.forName(charset)));
        assertThat(call("read_file", "path", "marked").text()).isEqualTo("żółw\n亀 🐢\nend");
        assertThat(column(call("search_files", "pattern", "^亀 .$"), "matches", "line"))
                .containsExactly(2L);
    }

    @Test
    void strayNulLeavesTextReadable() throws IOException {
        file("a", "café\0\nnext");
        assertThat(call("read_file", "path", "a").text()).isEqualTo("café\0\nnext");
    }

    @Test
    void utf16NeedsNoMark() throws IOException {
        Files.writeString(root.resolve("a"), "Привет, мир\n", StandardCharsets.UTF_16LE);
        assertThat(call("read_file", "path", "a").text()).isEqualTo("Привет, мир\n");
    }

    @Test
    void codePageIsDeclaredNamedOrOpenlyGuessed() throws IOException {
        Charset japanese = Charset.forName("Shift_JIS");
        Files.writeString(root.resolve("a"), "x\n".repeat(9000) + "café", StandardCharsets.ISO_8859_1);
        Files.writeString(root.resolve("b"), "亀です", japanese);
        Files.writeString(root.resolve("c"), "<?xml version='1.0' encoding='Shift_JIS'?><a>亀</a>", japanese);
        assertThat(call("read_file", "path", "a", "start_line", -1).text())
                .startsWith("café\n")
                .contains("windows-1252");
        assertThat(call("read_file", "path", "b", "encoding", "shift_jis").text())
                .isEqualTo("亀です");
        assertThat(call("read_file", "path", "c").text()).endsWith("<a>亀</a>");
    }

    @Test
    void binaryFileGivesItsMetadataAndIsNotSearched() throws IOException {
        Files.write(root.resolve("a.png"), HexFormat.of().parseHex("89504e470d0a1a0a0000000d49484452"));
        assertThat(Json.asObject(call("read_file", "path", "a.png").value()))
                .containsEntry("media_type", "image/png")
                .containsEntry("size", 16L);
        assertThat(column(call("search_files", "pattern", "PNG"), "matches", "path"))
                .isEmpty();
    }

    @Test
    void rangeSaysWhereItIs() throws IOException {
        file("a", "1\n2\n3\n4\n");
        file("empty", "");
        assertThat(call("read_file", "path", "a", "start_line", 2, "max_lines", 2)
                        .text())
                .isEqualTo("2\n3\n\n[Lines 2-3 of 4. For more, call again with start_line=4.]");
        assertThat(call("read_file", "path", "a", "start_line", 5).text()).contains("the last line is 4");
        assertThat(call("read_file", "path", "a", "max_lines", 0).error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(call("read_file", "path", "empty").text()).isEqualTo("[The file is empty.]");
        assertThat(call("read_file", "path", "b").text()).contains("does not exist");
        assertThat(call("read_file", "path", ".").text()).contains("is a folder");
    }

    @Test
    void listIsSortedFilteredAndPaged() throws IOException {
        for (String name : List.of("b.md", "a.txt", "src/[id].md", "src/deep/c.yml")) {
            file(name, "x");
        }
        assertThat(column(call("list_files"), "entries", "path")).containsExactly("a.txt", "b.md", "src/");
        assertThat(column(call("list_files", "glob", "*.{MD,yml}"), "entries", "path"))
                .containsExactly("b.md", "src/[id].md", "src/deep/c.yml");
        assertThat(column(call("list_files", "path", "src", "glob", "deep/**"), "entries", "path"))
                .containsExactly("src/deep/c.yml");
        assertThat(call("list_files", "limit", 2).text()).endsWith("\"truncated\":true,\"next_offset\":2}");
        assertThat(call("list_files", "limit", 1, "offset", 2).text())
                .isEqualTo("{\"entries\":[{\"path\":\"src/\"}],\"truncated\":false}");
    }

    @Test
    void searchShowsTheMatchInALongLine() throws IOException {
        file("a", "x".repeat(50_000) + "Żółw(1)" + "y".repeat(50_000));
        ToolResult result = call("search_files", "pattern", "żółw(", "literal", true, "ignore_case", true);
        assertThat(column(result, "matches", "column")).containsExactly(50_001L);
        assertThat(result.text()).contains("xŻółw(1)y").hasSizeLessThan(500);
    }

    @Test
    void costlyPatternsEndOrAreRefused() throws IOException {
        file("a", "a".repeat(5000) + "!");
        assertThat(column(call("search_files", "pattern", "(a+)+$"), "matches", "path"))
                .isEmpty();
        assertThat(call("search_files", "pattern", "((a{999}){999}){999}").text())
                .contains("repeats are too large");
        assertThat(call("search_files", "pattern", "a(?=b)").text()).contains("no look-around");
        assertThat(call("search_files", "pattern", "\\w{8}(-\\w{4}){3}-\\w{12}").isError())
                .isFalse();
    }
}
