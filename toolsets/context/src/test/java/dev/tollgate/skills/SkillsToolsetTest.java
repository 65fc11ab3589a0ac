package dev.tollgate.skills;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SkillsToolsetTest {
    @TempDir
    Path folder;

    private SkillsToolset skills;
    private Gate gate;

    @BeforeEach
    void open() {
        skills = SkillsToolset.builder(folder).build();
        gate = Gate.builder().inMemoryStore().toolset("skills", "my_", skills).build();
    }

    @AfterEach
    void close() {
        gate.close();
    }

    @Test
    void damagedSkillLoadsWithAWarning() throws IOException {
        Path file = write("a/SKILL.md", "---\nname: a\ndescription: ééé\n---\n");
        Files.write(file, new byte[] {(byte) 0xEB, '.'}, StandardOpenOption.APPEND);
        assertThat(activate("a", "").isError()).isFalse();
        assertThat(skills.check()).singleElement().asString().contains("damaged");
    }

    @Test
    void namesComeFirstThenTheTextThenAFile() throws IOException {
        write(
                "team/pdf/SKILL.md",
                "---\nname: pdf\ndescription: >\n  Fills\n  forms.\ncompatibility: Needs qpdf\nmetadata: {v: 1}\n---\nSteps\n---\nMore\n");
        write("team/pdf/references/forms.md", "Fields");
        write("team/pdf/.env", "private");
        assertThat(list())
                .contains("{\"name\":\"pdf\",\"description\":\"Fills forms.\"}")
                .doesNotContain("Steps");
        assertThat(gate.instructions(Principal.LOCAL)).contains("my_activate_skill", "- pdf: Fills forms.");
        assertThat(activate("pdf", "").text())
                .contains("Needs qpdf", "file: references/forms.md\n")
                .endsWith("Steps\n---\nMore");
        assertThat(activate("pdf", "references/forms.md").text()).isEqualTo("Fields");
        assertThat(activate("pdg", "").text()).contains("Did you mean \"pdf\"?");
        assertThat(skills.check()).isEmpty();
        assertThat(skills.instructions(tool -> tool.equals("list_skills"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Just text                                 | must start with
            ---~name: bad~                            | closes its front matter
            ---~name: bad~---                         | needs a description
            ---~description: [a, b]~---               | needs a description
            ---~description: a~description: b~---     | twice
            ---~description: a~name: b: c~---         | not valid YAML in line 3
            ---~- a~---                               | must have the keys
            """)
    void brokenSkillIsReportedBesideTheRest(String text, String problem) throws IOException {
        write("bad/SKILL.md", text.replace('~', '\n'));
        skill("good", "good");
        assertThat(list())
                .contains("\"name\":\"good\"", "bad/SKILL.md", problem)
                .doesNotContain(folder.toString());
        assertThat(activate("bad", "").text()).contains(problem);
        assertThat(skills.check()).singleElement().asString().contains(problem);
    }

    @Test
    void skillsAsOtherClientsAndEditorsSaveThemStillLoad() throws IOException {
        Path file = write("Odd Name/SKILL.md", "");
        Files.writeString(
                file, "\uFEFF--- \r\ndescription: Use when: \"é\" costs $1\r\n---\r\nBody", StandardCharsets.UTF_16LE);
        skill("2024", "2024");
        assertThat(list())
                .contains("Use when: \\\"é\\\" costs $1", "\"name\":\"2024\"")
                .doesNotContain("broken");
        assertThat(activate("Odd Name", "").text()).endsWith("\nBody");
        assertThat(skills.check()).hasSize(2);
    }

    @Test
    void linkedSkillLoadsButNoFileLeavesIt(@TempDir Path elsewhere) throws IOException {
        Path real = Files.createDirectory(elsewhere.resolve("a"));
        Files.move(skill("draft", "a"), real.resolve("SKILL.md"));
        Files.createSymbolicLink(real.resolve("out"), Files.writeString(elsewhere.resolve("private"), "x"));
        Files.createSymbolicLink(folder.resolve("a"), real);
        Files.createSymbolicLink(folder.resolve("loop"), folder);
        assertThat(activate("a", "").text()).isEqualTo("Skill: a\n\nIn draft");
        assertThat(activate("a", "out").error()).contains(ErrorCode.DENIED);
        assertThat(activate("a", "../private").error()).contains(ErrorCode.DENIED);
    }

    @Test
    void earlierSkillWinsAndAHiddenOneIsNotOffered() throws IOException {
        skill("a/tollgate", "tollgate");
        skill("b/tollgate", "tollgate");
        write("deploy/SKILL.md", "---\nname: deploy\ndescription: d\ndisable-model-invocation: true\n---\n");
        assertThat(activate("tollgate", "").text()).endsWith("In a/tollgate");
        assertThat(skills.check()).singleElement().asString().contains("b/tollgate", "earlier skill");
        assertThat(list()).doesNotContain("deploy");
        assertThat(activate("deploy", "").isError()).isTrue();
    }

    @Test
    void builtInSkillIsOfferedUnlessSwitchedOff() {
        assertThat(activate("tollgate", "").text()).contains("Do not ask for a password");
        assertThat(SkillsToolset.builder(folder).builtIn(false).build().instructions(tool -> true))
                .isEmpty();
        assertThatThrownBy(() -> SkillsToolset.builder(folder.resolve("no")).build())
                .hasMessageContaining("not a folder");
    }

    @Test
    void manySkillsArePaged() throws IOException {
        for (int i = 0; i < 60; i++) {
            write("s" + i + "/SKILL.md", "---\nname: s" + i + "\ndescription: " + "x".repeat(1000) + "\n---\n");
        }
        Object next = Json.parseObject(list()).get("next_offset");
        assertThat(gate.call("my_list_skills", Map.of("offset", next)).text())
                .contains("\"tollgate\"", "\"truncated\":false");
        assertThat(gate.instructions(Principal.LOCAL)).hasSizeLessThan(6000).contains("my_list_skills shows all 63");
        assertThat(skills.instructions(tool -> tool.equals("activate_skill"))).doesNotContain("list_skills");
    }

    private String list() {
        return gate.call("my_list_skills", Map.of()).text();
    }

    private ToolResult activate(String name, String file) {
        return gate.call("my_activate_skill", Map.of("name", name, "file", file));
    }

    private Path skill(String path, String name) throws IOException {
        return write(path + "/SKILL.md", "---\nname: " + name + "\ndescription: d\n---\nIn " + path);
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}
