package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.files.FilesToolset;
import dev.tollgate.internal.client.InstructionText;
import dev.tollgate.internal.json.Json;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.ServerFixture;
import dev.tollgate.skills.SkillsToolset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Claude Code reads 2,048 characters of instructions, and sets aside a result of over 50,000. */
class ClientLimitsTest extends ServerFixture {
    @TempDir
    Path folder;

    @Test
    void longListOfSkillsCrowdsOutNoOtherInstructions() throws IOException {
        for (int i = 0; i < 40; i++) {
            Files.writeString(
                    Files.createDirectory(folder.resolve("skill-" + i)).resolve("SKILL.md"),
                    "---\nname: skill-" + i + "\ndescription: " + "Helps. ".repeat(20) + "\n---\nDo it.");
        }
        builder.instructions(() -> "Be brief.")
                .toolset(SkillsToolset.builder(folder).build())
                .toolset(FilesToolset.builder(folder).build());
        String all = Json.string(overStdio(true).open(Map.of()), "instructions");
        assertThat(all.substring(0, 2048))
                .startsWith("Be brief.")
                .contains("read_file", "activate_skill", "list_skills shows all");
        assertThat(InstructionText.warning(all).orElseThrow()).contains(all.length() + " characters");
    }

    @Test
    void defaultPageFitsWithItsNotes() throws IOException {
        Files.writeString(folder.resolve("long.txt"), ("x".repeat(99) + "\n").repeat(2000));
        builder.toolset(FilesToolset.builder(folder).build());
        assertThat(Client.text(overStdio(true).call("read_file", Map.of("path", "long.txt"))))
                .contains("call again")
                .hasSizeBetween(30_000, 49_000);
    }
}
