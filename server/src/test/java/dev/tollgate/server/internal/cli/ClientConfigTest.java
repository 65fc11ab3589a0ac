package dev.tollgate.server.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientConfigTest {
    @TempDir
    Path folder;

    private ClientConfig read(String json) throws IOException {
        return new ClientConfig(
                Files.writeString(folder.resolve("mcp.json"), json.replace('\'', '"')), Set.of("A_TOKEN"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            'command': 'x', 'args': ['--api-key', 'S3CRET']                            | ["--api-key","${A_API_KEY}"]
            'command': 'x', 'args': ['--token=S3CRET', '--port', '80']                 | ["--token=${A_ARG_SECRET}","--port","80"]
            'command': 'docker', 'args': ['-e', 'DB_PASSWORD=S3CRET']                  | "DB_PASSWORD=${A_E_SECRET}"
            'command': 'x', 'args': ['--header', 'Authorization: Bearer S3CRET']       | "Authorization: Bearer ${A_HEADER_SECRET}"
            'command': 'x', 'args': ['postgresql://app:S3CRET@db/shop']                | "postgresql://app:${A_PASSWORD}@db/shop"
            'command': 'x', 'env': {'TOKEN': 'S3CRET', 'DEBUG': true}                  | {"TOKEN":"${N2_A_TOKEN}","DEBUG":"true"}
            'url': 'https://a.test/mcp', 'headers': {'Authorization': 'Bearer S3CRET'} | "Bearer ${A_AUTHORIZATION_SECRET}"
            'url': 'https://a.test/mcp?apiKey=S3CRET&v=1'                              | "https://a.test/mcp?apiKey=${A_URL_SECRET}&v=1"
            'url': 'https://a.test/s/S3CRET0123456789abcdefghij/mcp'                   | "https://a.test/s/${A_URL_SECRET}/mcp"
            """)
    void secretBecomesAVariableWhereverItStands(String keys, String written) throws IOException {
        ClientConfig config = read("{'mcpServers': {'a': {" + keys + "}}}");
        assertThat(config.yaml()).contains(written).doesNotContain("S3CRET");
        assertThat(config.values.dotEnv()).contains("=\"S3CRET");
    }

    @Test
    void eachClientsVariablesAndPlacesAreRead() throws IOException {
        ClientConfig config = read("""
                {'mcp': {'servers': {'a': {'command': 'x', 'env': {'KEY': '${input:api-key}', 'B': '${B:-1}'}}}},
                 'projects': {'/srv/shop': {'mcpServers': {'a': {'command': 'y', 'args': ['./data', '@scope/server-1.2.3']},
                   'tollgate': {'command': '/opt/tollgate/tollgate'}, 'off': {'command': 'z', 'disabled': true}}}}}""");
        assertThat(config.yaml())
                .contains(
                        "{\"KEY\":\"${API_KEY}\",\"B\":\"${B:-1}\"}",
                        "prefix: \"a2_\"",
                        "cwd: \"/srv/shop\"",
                        "@scope/server-1.2.3");
        assertThat(String.join(" ", config.notes))
                .contains("Set the variable API_KEY", "Tollgate itself", "is disabled");
        assertThat(config.values.secrets).isEmpty();
    }

    @Test
    void fileWithoutServersIsAnError() {
        assertThatThrownBy(() -> read("{'theme': 'dark'}")).hasMessageContaining("has no server");
        assertThatThrownBy(() -> read("{'mcpServers': ")).hasMessageContaining("as JSON");
    }
}
