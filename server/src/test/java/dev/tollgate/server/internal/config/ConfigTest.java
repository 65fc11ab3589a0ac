package dev.tollgate.server.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.CallChannel;
import dev.tollgate.ConfigException;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Secrets;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.argument.SchemaValidator;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.json.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigTest {
    private static final String PROBE = "toolsets: {probe: {type: probe}}\n";
    private static final String WORD = "toolsets:\n  probe:\n    type: probe\n    word: ";

    private final Map<String, String> environment = new HashMap<>();

    @TempDir
    Path root;

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(root.resolve(name).getParent());
        return Files.writeString(root.resolve(name), text);
    }

    private ConfigSources sources(Path... files) {
        return new ConfigSources(
                List.of(files),
                List.of(),
                List.of(),
                environment,
                root.resolve("work"),
                new Home(root.resolve("home")));
    }

    private ToolResult call(String tool, Path... files) {
        try (Gate gate = new ServerConfig(sources(files), new Secrets()).gate()) {
            return gate.call(ToolCall.of(tool, Map.of()), new CallChannel());
        }
    }

    private String word(String value) throws IOException {
        return call("echo", write("etc/tollgate.yaml", WORD + value)).text();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tools:\\n  echo: {budgte: 5}                       | :3: unknown key "budgte" in tools.echo. Did you mean "budget"?
            polcy: {}                                         | :2: unknown key "polcy". Did you mean "policy"?
            tools:\\n  ecko: {cite: true}                      | :3: tools.ecko: "ecko" names no tool. Did you mean "echo"?
            tools:\\n  echo:\\n    roles:                       | :4: tools.echo.roles has no value
            tools: {echo: {roles: []}}                        | tools.echo.roles: The list is empty
            tools: {echo: {timeout: 30}}                      | tools.echo.timeout: "30" is not a duration
            tools: {echo: {budget: 1.5}}                      | "1.5" is not a whole number
            tools: {echo: {budget: -1}}                       | tools.echo.budget.limit: A budget's limit cannot be negative
            tools: {echo: {approval: yes}}                    | "yes" is not one of false, true, operator
            tools: {echo: {budget: {pool: p}}}                | There is no pool "p"
            tools: {echo: {budget: {limit: 1, reminder: "{x}"}}} | {x} is not one of
            tools: {echo: {ensure: ["result >"]}}             | tools.echo.ensure.0.that: The condition does not compile
            tools:\\n  *: {cite: true}                         | :3: a value that starts with * is an alias
            policy:\\n  rules:\\n  - effect: allow\\n  - effect: deny\\n    when: args. | :6: policy.rules.1.when: The condition does not compile
            policy: {rules: [{tools: [pey], effect: deny}]}   | "pey" names no tool
            policy: {rules: [{tools: [pay]}]}                 | policy.rules.0 needs the key "effect"
            policy: {rules: [{effect: deny, reason: No, never}]} | put quotes around a value that holds a comma
            policy: {default: deny}\\npolicy: {}               | :3: the key "policy" appears twice
            secrets: [${X}]                                   | put quotes around ${...}
            secrets: ["${ABSENT}"]                            | :2: secrets.0: the variable ABSENT is not set
            tools:\u00a0\\n  echo: {cite: true}                   | Line 2 has a no-break space
            secrets: [abc]                                    | at least 4 characters
            interceptors: [{type: stmp}]                      | Did you mean "stamp"?
            instructions: absent.md                           | absent.md: no such file
            ---\\ntools: {}                                    | :2: a second document
            """)
    void mistakeIsNamedWithItsLine(String yaml, String message) throws IOException {
        Path file = write("tollgate.yaml", PROBE + yaml.replace("\\n", "\n"));
        assertThatThrownBy(() -> call("echo", file))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith(file.toString())
                .hasMessageContaining(message);
    }

    @Test
    void commaInsideBracesIsKeptAsPeopleMeanIt() throws IOException {
        Path file = write(
                "tollgate.yaml",
                PROBE + "policy: {rules: [{tools: [echo], effect: deny, reason: Payments stop at 10,000.}]}");
        assertThat(call("echo", file).text()).contains("Payments stop at 10,000. Do not");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void filesSavedOnWindowsReadTheSame(String charset) throws IOException {
        Files.write(write(".env", ""), "\uFEFFPET=żółw\r\n".getBytes(charset));
        Path file = Files.write(
                root.resolve("tollgate.yaml"),
                ("\uFEFF" + WORD + "|\n      亀\n      ${PET}\n")
                        .replace("\n", "\r\n")
                        .getBytes(charset));
        assertThat(call("echo", file).text()).isEqualTo("亀\nżółw\n");
    }

    @Test
    void legacyCodePageIsRefusedRatherThanGuessed() throws IOException {
        Path file = Files.write(root.resolve("tollgate.yaml"), (WORD + "café").getBytes(StandardCharsets.ISO_8859_1));
        assertThatThrownBy(() -> call("echo", file)).hasMessageContaining("Save it as UTF-8");
    }

    @Test
    void variablesComeFromTheEnvironmentThenFromEachDotEnvInTurn() throws IOException {
        environment.putAll(Map.of("A", "1", "EMPTY", ""));
        write("work/.env", "A=x\nB=2");
        write("etc/.env", "A=x\nB=x\nC=3");
        write("home/.env", "C=x\nD=4");
        assertThat(word("${A}${B}${C}${D} ${E:-five} ${EMPTY:-six}${EMPTY} $${A} $5"))
                .isEqualTo("1234 five six ${A} $5");
    }

    @Test
    void valueStaysAValueWhateverItHolds() throws IOException {
        String odd = "a: [b, \"c\"]\n  type: sql # ${HOME} $$ \\1 $1";
        environment.put("ODD", odd);
        assertThat(word("${ODD}")).isEqualTo(odd);
    }

    @Test
    void dotEnvReadsAsShellsAndEditorsWriteIt() throws IOException {
        write(
                "etc/.env",
                "# note\nexport A = a#b # note\nB='x \\n $A' # note\nnonsense\nC=\"two\nlines\\n\\\"q\\\"\"\nD=\nE=\"open\n");
        assertThat(word("${A}|${B}|${C}|${D}|")).isEqualTo("a#b|x \\n $A|two\nlines\n\"q\"||");
        assertThatThrownBy(() -> word("${E}")).hasMessageContaining(".env:8 do not close");
        assertThatThrownBy(() -> word("${F}")).hasMessageContaining(".env:4 was skipped");
    }

    @Test
    void laterFileWinsButCannotDropARule() throws IOException {
        Path base = write(
                "a/base.yaml",
                WORD
                        + "base\npolicy: {rules: [{tools: who, effect: deny}]}\ninterceptors: [{type: stamp, word: stamped}]");
        Path local = write(
                "b/local.json",
                "{\n\t\"toolsets\": {\"probe\": {\"word\": \"local\"}},\n\t\"policy\": {\"rules\": [{\"effect\": \"allow\"}]}\n}");
        assertThat(call("echo", base, local).blocks())
                .extracting(Content::payload)
                .containsExactly("local", "stamped");
        assertThat(call("who", base, local).error()).contains(ErrorCode.DENIED);
    }

    @Test
    void discoveryPrefersTheFlagThenTheVariableThenTheHome() throws IOException {
        write("work/tollgate.yaml", PROBE);
        assertThat(sources().files()).isEmpty();
        Path own = write("home/tollgate.yaml", PROBE);
        assertThat(sources().files()).containsExactly(own);
        environment.put("TOLLGATE_CONFIG", "x.yaml");
        assertThat(sources().files()).containsExactly(Path.of("x.yaml"));
        assertThat(sources(Path.of("y.yaml")).files()).containsExactly(Path.of("y.yaml"));
    }

    @Test
    void aliasesCannotBlowUp() throws IOException {
        String bomb = "a0: &a0 [x, x]\n"
                + IntStream.range(1, 40)
                        .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                        .collect(Collectors.joining());
        assertThatThrownBy(() -> call("echo", write("bomb.yaml", bomb))).hasMessageContaining("config is limited to");
    }

    @ParameterizedTest
    @CsvSource({
        "data/Sales 2030.csv,sales_2030",
        "postgres://ann:a/b@c@db/shop?ssl=true,shop",
        "jdbc:postgresql://db/shop?password=a/b@c,shop",
        "postgres://ann:hunter/2,db",
        "mysql://db,db",
        "exports/,exports",
        "sqlite:pets.db,pets"
    })
    void prefixOfADatabaseIsItsNameAndNeverAPassword(String url, String name) {
        assertThat(ConfigSources.databaseName(url)).isEqualTo(name);
    }

    @Test
    void instructionsFileIsReadAfreshAndBounded() throws IOException {
        write("AGENTS.md", "First.");
        Path file = write("tollgate.yaml", PROBE + "instructions: AGENTS.md");
        try (Gate gate = new ServerConfig(sources(file), new Secrets()).gate()) {
            write("AGENTS.md", "Second.");
            assertThat(gate.instructions(Principal.LOCAL)).isEqualTo("Second.");
            write("AGENTS.md", "x".repeat(32 * 1024 + 1));
            assertThat(gate.instructions(Principal.LOCAL)).isEqualTo("Second.");
        }
        assertThatThrownBy(() -> call("echo", file)).hasMessageContaining("over the limit of 32KiB");
    }

    @Test
    void externalToolsRecoveryAndTemplatesComeFromYaml() throws IOException {
        Path file = write(
                "tollgate.yaml",
                "toolsets:\n  probe: {type: probe}\n  desk: {type: external, prefix: desk_, tools: {weigh: {description: Weighs.}}}\napprovals: {wait: 0s}\n"
                        + "tools:\n  hold: {timeout: 10ms, budget: {limit: 3, reminder: '{name}: {remaining} left'}, on_error: {exceptions: TimeoutException, fallback: {code: 007, ok: false}}}");
        assertThat(call("desk_weigh", file).error()).contains(ErrorCode.APPROVAL_PENDING);
        ToolResult fallback = call("hold", file);
        assertThat(fallback.text()).isEqualTo("{\"code\":\"007\",\"ok\":false}");
        assertThat(fallback.notes()).endsWith("hold: 2 left");
    }

    @Test
    void editorsSchemaAgreesWithTheLoader() {
        SchemaValidator schema = new SchemaValidator(Json.freezeObject(ServerConfig.builtInSchema()));
        assertThat(schema.problems(Json.parse("""
                {"toolsets": {"p": {"type": "probe", "prefix": "p_", "word": "x"}}, "logs": "json", "http": {"port": "${PORT}"},
                 "tools": {"pay": {"budget": 5, "approval": true, "roles": "payer"}}, "policy": {"default": "deny"}}"""))).isEmpty();
        assertThat(schema.problems(Json.parse("{\"toolsets\": {\"p\": {\"type\": \"probe\", \"wrod\": \"x\"}}}")))
                .contains("wrod");
    }
}
