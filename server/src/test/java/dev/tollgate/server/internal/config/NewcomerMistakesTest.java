package dev.tollgate.server.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.Secrets;
import dev.tollgate.internal.home.Home;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NewcomerMistakesTest {
    private static final String PROBE = "toolsets:\n  probe:\n    type: probe\n";

    @TempDir
    Path root;

    private ConfigSources sources(Path... files) {
        return new ConfigSources(List.of(files), List.of(), List.of(), Map.of(), root, new Home(root.resolve("home")));
    }

    private void assertFails(String yaml, String message) throws IOException {
        Path file = Files.writeString(root.resolve("tollgate.yaml"), yaml);
        assertThatThrownBy(() ->
                        new ServerConfig(sources(file), new Secrets()).gate().close())
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    /** A slash ends a line, a dot is two spaces, and + stands for a toolset. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            +.word: hi                                | :4: "word" is out of place in toolsets. It belongs under toolsets.probe: indent it more.
            +word: hi                                 | :4: unknown key "word". It belongs under toolsets.probe: indent it more.
            toolsets:/.probe:/.type: probe            | :3: "type" is out of place in toolsets. It belongs under toolsets.probe: indent it more.
            toolsets:/probe:/.type: probe             | :2: unknown key "probe". It belongs under toolsets: indent it more.
            +..clock:/...type: time                   | :4: unknown key "clock" in toolsets.probe. It belongs under toolsets: indent it less.
            +.tools:/..echo: {cite: true}             | :4: "tools" is out of place in toolsets. It belongs at the top level: indent it less.
            +tools:/.echo:/.budget: 5                 | :6: "budget" is out of place in tools. It belongs under tools.echo: indent it more.
            +tools:/.echo:/..budget:/..limit: 5       | :7: unknown key "limit" in tools.echo. It belongs under tools.echo.budget: indent it more.
            +tools:/.echo:/..budget:/...limit: 5/...cite: true | It belongs under tools.echo: indent it less.
            +tools:/.echo:/..cite: true/pay:/.cite: true | :7: unknown key "pay". It belongs under tools: indent it more.
            +policy:/rules:/- effect: deny            | :5: unknown key "rules". It belongs under policy: indent it more.
            +policy:/.rules:/.- tools: [pay]/.effect: deny | It belongs under policy.rules.0: indent it more.
            +port: 8080                               | unknown key "port". It belongs under http.
            +..budget: 5                              | It belongs under tools.NAME.
            +tools: {echo: {max_rows: 5}}             | It belongs in a toolset of type semantic or sql.
            +...word: hi                              | :4: this is not valid YAML: mapping values are not allowed here. This key is indented under line 3
            + word: hi                                | must start in the same column
            toolsets:/.probe:/..type:probe            | with a colon and a space
            toolsets:/.probe:/..type=probe/..word: hi | Write line 3 as "key: value"
            toolsets:/.probe/..type: probe            | Line 2 lacks the colon
            toolsets:/\tprobe: {type: probe}          | Indent with spaces
            toolsets:/.- probe: {type: probe}         | Leave out the "- "
            +..word: "C:\\data"                       | Put single quotes around a Windows path
            +..word: Note: be brief                   | Put quotes around a value that holds ": "
            +..word: 'a' in tables                    | around the whole value
            """)
    void layoutMistakeSaysWhatToChange(String yaml, String message) throws IOException {
        assertFails(yaml.replace('/', '\n').replace(".", "  ").replace("+", PROBE), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            amount > 5                        | Did you mean "args.amount"?
            amuont > 5                        | Did you mean "args.amount"?
            arguments.amount > 5              | Did you mean "args"?
            'a' in roles                      | Did you mean "principal.roles"?
            args.memo == EUR                  | 'EUR' for text
            args.amount = 5                   | Write == to compare
            args.amount > 5 and args.memo=='' | Write && for and
            args.amount > 10,000              | without commas
            args.memo == \u2018x\u2019        | straight quotes
            len(args.memo) > 5                | Did you mean "size"?
            """)
    void conditionOffersWhatWasMeant(String when, String message) throws IOException {
        assertFails(PROBE + "policy: {rules: [{effect: deny, when: \"" + when + "\"}]}", message);
    }

    @Test
    void fileThatIsNotReadIsNamedWithTheFlag() throws IOException {
        assertThat(sources().overlooked()).isEmpty();
        Path own = Files.writeString(Files.createDirectory(root.resolve("home")).resolve("tollgate.yaml"), "{}");
        assertThat(sources().overlooked()).isEmpty();
        Path misnamed = Files.move(own, own.resolveSibling("tollgate.yml"));
        assertThat(sources().overlooked().orElseThrow()).endsWith("--config " + misnamed);
        Path beside = Files.writeString(root.resolve("tollgate.yaml"), "{}");
        assertThat(sources().overlooked()).contains(beside + " is not read. To use it, add: --config tollgate.yaml");
        assertThat(sources(beside).overlooked()).isEmpty();
    }
}
