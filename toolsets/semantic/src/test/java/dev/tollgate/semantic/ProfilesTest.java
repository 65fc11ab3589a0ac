package dev.tollgate.semantic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.gate.Gate;
import dev.tollgate.semantic.internal.SemanticConfig;
import dev.tollgate.semantic.internal.SemanticTools;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProfilesTest {
    @TempDir
    Path folder;

    private final Map<String, String> environment = new HashMap<>();

    private void write(String file, String text) throws IOException {
        Files.createDirectories(folder.resolve(file).getParent());
        Files.writeString(folder.resolve(file), text);
    }

    private SemanticTools tools(Shop shop, String profile) {
        environment.put("WREN_HOME", folder.resolve("home").toString());
        return new SemanticTools(
                new SemanticConfig(shop.project, null, profile, null, new SqlConfigDraft(null).config()),
                folder,
                environment);
    }

    private String customers(Shop shop, String profile) {
        return Shop.rows(Shop.query(
                shop.open(Gate.builder().inMemoryStore().toolset(tools(shop, profile))),
                "SELECT count(*) FROM customers"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql"})
    void aServerIsReachedWithVariablesInWrensOrder(String engine) throws IOException {
        try (Shop shop = new Shop(engine, folder).withTables().withProject()) {
            URI url = URI.create(shop.url.substring("jdbc:".length()));
            Matcher login = Pattern.compile("user=(.*)&password=([^&]*)").matcher(url.getQuery());
            assertThat(login.find()).isTrue();
            write("home/profiles.yml", """
                    active: Main
                    profiles:
                      Main: {datasource: %s, host: $HOST, port: "${PORT}", database: "${NAME}", user: "${LOGIN}", password: "${SECRET}", sslMode: disabled}
                    """.formatted(engine.equals("postgres") ? engine : "mysql"));
            environment.put("HOST", url.getHost());
            write(".env", "HOST=\nPORT=" + url.getPort());
            write("project/.env", "PORT=\r\nexport NAME='" + url.getPath().substring(1) + "'\r\n");
            write(
                    "home/.env",
                    "NAME=none\nWHO=" + login.group(1) + "\nLOGIN=${WHO}${NOTHING:-}\nSECRET=" + login.group(2));
            assertThat(customers(shop, null)).isEqualTo("[[3]]");
        }
    }

    @Test
    void theToolsetsProfileBeatsTheProjectsWhichBeatsTheActiveOne() throws IOException {
        try (Shop shop = new Shop("duckdb", folder).withTables().withProject()) {
            Files.move(folder.resolve("shop.db"), folder.resolve("Shop.duckdb"));
            write("home/profiles.yml", """
                    active: cloud
                    profiles:
                      cloud: {datasource: bigquery}
                      unset: {datasource: postgres, connectionUrl: "${NO_SUCH_URL}"}
                      dollar: {datasource: postgres, connection_url: "postgres://me:s3cr3t$x@/"}
                      files: {datasource: duckdb, url: ., format: duckdb}
                    """);
            assertThatThrownBy(() -> tools(shop, null))
                    .hasMessageContaining("profiles.yml:3: Tollgate cannot connect to the data source \"bigquery\"");
            shop.edit("wren_project.yml", "name: shop", "name: shop\nprofile: unset");
            assertThatThrownBy(() -> tools(shop, null)).hasMessageContaining("needs the variable NO_SUCH_URL");
            assertThatThrownBy(() -> tools(shop, "dollar"))
                    .hasMessageContaining("Write it as $$")
                    .hasMessageNotContaining("s3cr3t");
            assertThatThrownBy(() -> tools(shop, "file")).hasMessageContaining("Did you mean \"files\"");
            assertThat(customers(shop, "files")).isEqualTo("[[3]]");
        }
    }
}
