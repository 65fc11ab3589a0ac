package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.server.support.Install;
import dev.tollgate.server.support.InstallFixture;
import dev.tollgate.server.support.WebClient;
import dev.tollgate.testkit.Needs;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class CommandLineTest extends InstallFixture {
    @Test
    void withoutConfigPythonIsAloneEvenBesideAStrayFile() throws Exception {
        Files.writeString(install.folder.resolve("tollgate.yaml"), "toolsets: {probe: {type: probe}}");
        assertThat(install.out("tools")).startsWith("run_python_code(").doesNotContain("echo");
    }

    @Test
    void flagsGoBeforeOrAfterTheCommandAndAddUp() throws Exception {
        Files.writeString(
                install.folder.resolve("a.yaml"),
                "toolsets: {probe: {type: probe, word: first}}\ntools: {echo: {budget: 3}}");
        Files.writeString(install.folder.resolve("b.yaml"), "toolsets: {probe: {word: second}}");
        Install.Outcome call = install.run(
                "--config", "a.yaml", "--run", "r1", "--disable-networking", "call", "echo", "--config", "b.yaml");
        assertThat(call).isEqualTo(new Install.Outcome(0, "second\n", "echo: 1/3 calls used, 2 remaining.\n"));
        assertThat(install.out("budgets", "list", "--config", "a.yaml")).containsPattern("echo +1 +3 +local +r1");
        assertThat(install.run("budgets", "reset").status()).isEqualTo(2);
        assertThat(install.out("budgets", "reset", "echo")).isEqualTo("Reset 1 count.\n");
    }

    @Test
    void versionHelpAndMistakesNeedNoConfig() throws Exception {
        install.config("broken: [");
        assertThat(install.out("--version")).matches("tollgate \\d+\\.\\d+\\.\\d+\\S*\n");
        assertThat(install.out("--help")).contains("streamable-http-stateless", "--db");
        assertThat(install.run("stdoi").err()).contains("stdio");
        assertThat(install.run("stdio", "postgres://ann:hunter2@localhost/shop").err())
                .contains("Unmatched")
                .doesNotContain("hunter2");
        Install.Outcome broken = install.run("stdio");
        assertThat(broken.status()).isEqualTo(2);
        assertThat(broken.out()).isEmpty();
        assertThat(broken.err())
                .contains("tollgate.yaml:1: this is not valid YAML")
                .hasLineCount(1);
    }

    @Test
    void operatorApprovesFromTheCommandLineAndTheChainVerifiesElsewhere() throws Exception {
        install.probeConfig(
                "approvals: {wait: 0s}\ntools: {pay: {approval: operator}}\npolicy: {rules: [{tools: pay, when: args.amount > 99, effect: deny}]}");
        String call = "{\"amount\": 5, \"memo\": \"\\u001b[2J\\u202e\"}";
        assertThat(install.run("policy", "test", "pay", call).status()).isEqualTo(3);
        assertThat(install.run("policy", "test", "pay", "{\"amount\": \"100\"}").out())
                .contains("\"verdict\":\"deny\"");
        assertThat(install.run("call", "pay", call).status()).isEqualTo(1);
        String list = install.out("approvals", "list");
        assertThat(list).contains("\\u001B[2J\\u202e");
        install.out(
                "approvals",
                "approve",
                list.lines().toList().get(1).split(" ", 2)[0],
                "--arguments",
                "{\"amount\": 4}");
        assertThat(install.out("call", "pay", call)).isEqualTo("{\"paid\":4}\n");

        install.out("receipts", "export", "all.jsonl");
        Files.writeString(install.folder.resolve("public.pem"), install.out("receipts", "public-key"));
        install.environment.put(
                "TOLLGATE_HOME", install.folder.resolve("nowhere").toString());
        Path export = install.folder.resolve("all.jsonl");
        String lines = Files.readString(export);
        Files.writeString(export, lines.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        assertThat(install.out("receipts", "verify", "all.jsonl", "--public-key", "public.pem"))
                .isEqualTo("4 receipts verified (1 to 4).\n");
        Files.writeString(export, lines.replace("\"amount\":4", "\"amount\":3"));
        Install.Outcome forged = install.run("receipts", "verify", "all.jsonl", "--public-key", "public.pem");
        assertThat(forged.status()).isEqualTo(1);
        assertThat(forged.out()).contains("(receipt 2) was changed");
        assertThat(install.folder.resolve("nowhere")).doesNotExist();
    }

    @Test
    void runsAreShownDrawnAndDeleted() throws Exception {
        install.config("toolsets: {probe: {type: probe, word: '<script>\"]; click'}}\ntools: {echo: {cite: true}}");
        assertThat(install.out("call", "nest", "--run", "report")).startsWith("[REF|d_2]\n");
        assertThat(install.out("runs", "show", "report")).containsPattern("nest +ok +d_2");
        assertThat(install.out("runs", "graph", "report"))
                .contains("flowchart LR", "d_1 --> d_2", "#60;script#62;#34;#93;");
        assertThat(install.out("runs", "graph", "report", "--format", "html"))
                .contains("<svg", "&#60;script")
                .doesNotContain("<script");
        install.out("runs", "delete", "report");
        assertThat(install.run("runs", "show", "report").err()).isEqualTo("tollgate: There is no run \"report\".\n");
    }

    @Test
    void initWritesAConfigThatPassesCheckAndNeverOverwritesOne() throws Exception {
        assertThat(install.out("init"))
                .contains(
                        "claude mcp add tollgate --env",
                        "\"env\": {\"TOLLGATE_HOME\":\"" + install.home + "\"}",
                        "claude_desktop_config.json",
                        ".cursor/mcp.json",
                        ".vscode/mcp.json");
        assertThat(install.out("check")).contains("ok    store", "ok    toolset python");
        install.probeConfig("");
        assertThat(install.out("init", "--client", "cursor"))
                .contains("left as it is")
                .doesNotContain("VS Code");
        assertThat(install.home.resolve("tollgate.yaml")).content().contains("probe");
    }

    @Test
    void createdKeyComesWithConfigThatAdmitsItToItsRoleAlone() throws Exception {
        String created = install.out("keys", "create", "ci-bot", "--role", "payer");
        install.probeConfig("tools: {pay: {roles: payer}, hold: {roles: admin}}\n" + created);
        String key = Pattern.compile("tg_\\S+")
                .matcher(created)
                .results()
                .findFirst()
                .orElseThrow()
                .group();
        assertThat(new WebClient(
                                true,
                                install.start("streamable-http", "--port", "0").endpoint())
                        .bearer(key)
                        .toolNames())
                .contains("pay")
                .doesNotContain("hold");
    }

    @Test
    void semanticProjectIsDraftedCheckedAndQueried() throws Exception {
        Files.writeString(install.folder.resolve("pets.csv"), "name,age\nRex,3\n");
        install.out("semantic", "init", "project", "--db", "pets.csv");
        assertThat(install.run("semantic", "init", "project", "--db", "pets.csv")
                        .status())
                .isNotZero();
        install.config("toolsets: {pets: {type: semantic, url: ../pets.csv, project: ../project}}");
        install.out("semantic", "check");
        assertThat(install.out("call", "query", "{\"sql\": \"SELECT name FROM pets WHERE age = 3\"}"))
                .contains("[[\"Rex\"]]");
    }

    @Test
    void completionScriptCompletesInBash() throws Exception {
        Files.writeString(install.folder.resolve("completion"), install.out("completion"));
        Process bash = new ProcessBuilder(
                        Needs.program("bash").toString(),
                        "-c",
                        "source completion; COMP_WORDS=(tollgate receipts ver); COMP_CWORD=2; COMP_LINE='tollgate receipts ver'; _complete_tollgate; echo ${COMPREPLY[@]}")
                .directory(install.folder.toFile())
                .start();
        assertThat(bash.getInputStream()).hasContent("verify");
    }
}
