package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import dev.tollgate.internal.argument.SchemaValidator;
import dev.tollgate.internal.json.Json;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.InstallFixture;
import dev.tollgate.server.support.Probe;
import dev.tollgate.server.support.StreamClient;
import dev.tollgate.server.support.WebClient;
import dev.tollgate.testkit.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

class DocsTest extends InstallFixture {
    private static List<String> blocks(Path page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Needs.projectRoot().resolve("docs"))) {
            return Stream.concat(
                            Stream.of(Needs.projectRoot().resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    @Test
    void readmesJavaExampleCompilesAndServes() throws Exception {
        Path source = Files.writeString(
                install.folder.resolve("Shop.java"),
                blocks(pages().get(0), "java").get(0));
        String classpath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-g", "-proc:none", "-cp", classpath, source.toString()))
                .isZero();
        Process server = install.startJava(classpath + File.pathSeparator + install.folder, "Shop")
                .process();
        try (Client client = StreamClient.of(server, false).opened()) {
            assertThat(Client.text(client.call("stock", Map.of("item", "tea"))))
                    .isEqualTo("12\nstock: 1/20 calls used, 19 remaining.");
        }
        assertThat(server.waitFor()).isZero();
    }

    @Test
    void embeddedGateServesOverHttp() {
        try (Gate gate = Gate.builder()
                        .inMemoryStore()
                        .toolset(new Probe("hello"))
                        .build();
                TollgateServer server = TollgateServer.http(gate).port(0).start()) {
            assertThat(Client.text(new WebClient(true, server.endpoint()).call("echo", Map.of())))
                    .isEqualTo("hello");
        }
    }

    @Test
    void everyConfigInTheDocsHasOnlyRealKeysAndEveryLinkLeadsSomewhere() throws IOException {
        SchemaValidator schema = new SchemaValidator(Json.freezeObject(ServerConfig.builtInSchema()));
        for (Path page : pages()) {
            for (String yaml : blocks(page, "yaml")) {
                Object config = new org.snakeyaml.engine.v2.api.Load(org.snakeyaml.engine.v2.api.LoadSettings.builder()
                                .build())
                        .loadFromString(yaml.replace("${", "$ {"));
                if (Json.asObject(config).keySet().stream()
                        .anyMatch(Json.asObject(ServerConfig.builtInSchema().get("properties"))::containsKey)) {
                    assertThat(schema.problems(Json.freeze(config)))
                            .as(page + "\n" + yaml)
                            .isEmpty();
                }
            }
            assertThat(Pattern.compile("]\\(([^):#]+)(#[^)]*)?\\)")
                            .matcher(Files.readString(page))
                            .results()
                            .map(link -> page.resolveSibling(link.group(1))))
                    .allMatch(Files::exists);
        }
    }
}
