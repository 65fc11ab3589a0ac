package dev.tollgate.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfinementTest extends FilesFixture {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "../private.txt", "a/../../private.txt", "../missing", "../root2/a", "link", "up/private.txt",
                        "up/missing/deeper",
                "dangling", "loop", ".env", "sub/.ENV", "alias", ".git/hooks/pre-commit", "drafts/old/a.txt"
            })
    void nothingOutsideOrExcludedIsReached(String path) throws IOException {
        link();
        for (ToolResult result : List.of(
                call("read_file", "path", path),
                call("list_files", "path", path),
                call("search_files", "path", path, "pattern", "."),
                call("write_file", "path", path, "content", "x", "overwrite", true),
                call("edit_file", "path", path, "old_text", "private", "new_text", "x"))) {
            assertThat(result.error()).as(result.text()).contains(ErrorCode.DENIED);
        }
        assertThat(outside.resolve("private.txt")).hasContent("private");
        assertThat(outside.resolve("missing")).doesNotExist();
    }

    @Test
    void walksShowOnlyWhatIsInside() throws IOException {
        link();
        Files.createSymbolicLink(root.resolve("self"), root);
        Files.createSymbolicLink(root.resolve("twin"), file("a", "public"));
        assertThat(column(call("list_files", "recursive", true), "entries", "path"))
                .containsExactly("a", "drafts/", "self/", "twin");
        assertThat(column(call("search_files", "pattern", "p"), "matches", "text"))
                .containsOnly("public");
    }

    @Test
    void absolutePathWorksOnlyInside() throws IOException {
        assertThat(call("read_file", "path", file("a", "x").toString()).text()).isEqualTo("x");
        assertThat(call("read_file", "path", outside.resolve("private.txt").toString())
                        .error())
                .contains(ErrorCode.DENIED);
        assertThat(call("read_file", "path", "a\0").error()).contains(ErrorCode.INVALID_ARGUMENTS);
    }

    @Test
    void severalRootsGoByTheirNames() throws IOException {
        file("docs/a", "1");
        file("data/a", "2");
        try (Gate two = gate(FilesToolset.builder(root.resolve("docs"), root.resolve("data")))) {
            assertThat(column(two.call("list_files", Map.of()), "entries", "path"))
                    .containsExactly("docs/", "data/");
            assertThat(column(two.call("search_files", Map.of("pattern", "2")), "matches", "path"))
                    .containsExactly("data/a");
            assertThat(two.call("read_file", Map.of("path", "data/a")).text()).isEqualTo("2");
            assertThat(two.call("read_file", Map.of("path", "a")).text()).contains("docs, data");
            assertThat(two.tools()).hasSize(3).allMatch(Tool::isReadOnly);
            assertThat(two.instructions(Principal.LOCAL))
                    .contains("read_file")
                    .doesNotContain("write_file", "edit_file");
        }
    }

    @Test
    void unusableRootsFailAtStartUp() {
        assertThatThrownBy(() -> FilesToolset.builder().build()).hasMessageContaining("at least one");
        assertThatThrownBy(() -> FilesToolset.builder(root, root).build()).hasMessageContaining("Two roots");
        assertThatThrownBy(() -> FilesToolset.builder(root.resolve("no")).build())
                .hasMessageContaining("not a folder");
    }

    private void link() throws IOException {
        Files.createSymbolicLink(root.resolve("link"), outside.resolve("private.txt"));
        Files.createSymbolicLink(root.resolve("up"), outside);
        Files.createSymbolicLink(root.resolve("dangling"), outside.resolve("missing"));
        Files.createSymbolicLink(root.resolve("loop"), root.resolve("loop"));
        Files.createSymbolicLink(root.resolve("alias"), file(".env", "private"));
        file("drafts/old/a.txt", "private");
    }
}
