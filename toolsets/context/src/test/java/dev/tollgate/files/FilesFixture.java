package dev.tollgate.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A writable root, with a file beside it that must stay out of reach. */
abstract class FilesFixture {
    @TempDir
    Path outside;

    Path root;
    Gate gate;

    @BeforeEach
    void open() throws IOException {
        root = Files.createDirectory(outside.resolve("root"));
        Files.writeString(outside.resolve("private.txt"), "private");
        gate = gate(FilesToolset.builder(root)
                .allowWrites(true)
                .exclude("drafts/old")
                .maxChars(1000));
    }

    @AfterEach
    void close() {
        gate.close();
    }

    static Gate gate(FilesToolset.Builder files) {
        return Gate.builder().inMemoryStore().toolset(files.build()).build();
    }

    Path file(String name, String text) throws IOException {
        Path file = root.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    ToolResult call(String tool, Object... pairs) {
        return gate.call(tool, Json.object(pairs));
    }

    static List<Object> column(ToolResult result, String list, String key) {
        assertThat(result.error()).as(result.text()).isEmpty();
        return Json.asList(Json.asObject(result.value()).get(list)).stream()
                .map(item -> Json.asObject(item).get(key))
                .toList();
    }
}
