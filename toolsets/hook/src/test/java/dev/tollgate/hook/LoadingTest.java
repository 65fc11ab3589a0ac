package dev.tollgate.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.hook.internal.HookConfig;
import dev.tollgate.hook.internal.HookToolsetType;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Needs;
import dev.tollgate.testkit.Ports;
import dev.tollgate.testkit.Together;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Services that are compiled apart from Tollgate, and made as config describes them. */
class LoadingTest extends HookFixture {
    @TempDir
    Path folder;

    private void compile(String... options) throws IOException {
        Path source = Files.createDirectories(folder.resolve("src/acme")).resolve("Ledger.java");
        Files.writeString(source, Resources.text(LoadingTest.class, "Ledger.java.txt"));
        List<String> arguments = new ArrayList<>(List.of(
                "-d",
                Files.createDirectories(folder.resolve("classes")).toString(),
                "-cp",
                System.getProperty("java.class.path"),
                source.toString()));
        arguments.addAll(options.length == 0 ? List.of("-g", "-proc:none") : List.of(options));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }

    private Toolset load(
            String type,
            List<Object> arguments,
            String factory,
            Map<String, HookConfig.Method> methods,
            List<Path> sources,
            String... allowed) {
        return new HookToolsetType()
                .create(
                        new HookConfig(
                                type,
                                List.of("classes"),
                                List.of(allowed),
                                methods,
                                arguments,
                                factory,
                                null,
                                type.equals("java.lang.AutoCloseable"),
                                null,
                                null,
                                sources,
                                null),
                        folder);
    }

    private Toolset ledger(String... allowed) {
        return load("acme.Ledger", null, null, null, null, allowed);
    }

    @Test
    void namesComeFromDebugInformation() throws IOException {
        compile();
        assertThat(call(gate(ledger("book(long", "String)")), "{'cents':5,'account':'a'}")
                        .text())
                .isEqualTo("plain a 5");
    }

    @Test
    void withoutNamesTheErrorGivesTheFixAndConfigOrAnnotationsSupplyThem() throws IOException {
        compile("-g:none", "-proc:none");
        assertThatThrownBy(() -> ledger("book"))
                .hasMessageContainingAll("-parameters", "parameter_names")
                .hasMessageNotContaining("arg0");
        assertThat(schema(gate(ledger("sees")))).contains("'className'");
        HookConfig.Method named = new HookConfig.Method(
                null, null, null, null, List.of("n", "who"), null, null, Map.of("who", Map.of("principal", "name")));
        assertThat(call(gate(load("acme.Ledger", null, null, Map.of("book", named), null, "book")), "{'n':1}")
                        .text())
                .isEqualTo("plain local 1");
    }

    @Test
    void javadocAndNamesComeFromSources() throws IOException {
        compile("-g:none", "-proc:none");
        assertDocumented(gate(load("acme.Ledger", null, null, null, List.of(folder.resolve("src")), "book")));
    }

    @Test
    void javadocComesFromTherapi() throws IOException {
        compile("-g", "-processor", "com.github.therapi.runtimejavadoc.scribe.JavadocAnnotationProcessor");
        assertDocumented(gate(ledger("book")));
    }

    private static void assertDocumented(Gate gate) {
        assertThat(gate.tools().get(0).description()).isEqualTo("Books an amount, if cents < 100, to an account.");
        assertThat(schema(gate)).contains("'cents':{'type':'integer','description':'the amount, in whole cents'}");
    }

    @Test
    void serviceSeesTheApiButNoneOfOurLibrariesAndItsIgnoredFieldsStayHidden() throws IOException {
        compile();
        Gate gate = gate(ledger("sees", "self"));
        assertThat(Stream.of(
                                "dev.tollgate.ToolContext",
                                "acme.Ledger",
                                "tools.jackson.databind.ObjectMapper",
                                "org.slf4j.Logger",
                                "dev.tollgate.gate.Gate")
                        .map(name ->
                                gate.call("sees", Map.of("className", name)).text()))
                .containsExactly("true", "true", "false", "false", "false");
        assertThat(gate.call("self", Map.of()).text()).isEqualTo("{\"label\":\"plain\"}");
    }

    @Test
    void objectComesFromAConstructorAFactoryOrServiceLoaderAndIsClosed() throws IOException {
        compile();
        assertThat(call(gate(load("acme.Ledger", List.of("x", "7"), null, null, null, "self")), "{}")
                        .text())
                .contains("text x7");
        Files.writeString(
                Files.createDirectories(folder.resolve("classes/META-INF/services"))
                        .resolve("java.lang.AutoCloseable"),
                "acme.Ledger");
        assertThat(call(gate(load("java.lang.AutoCloseable", null, null, null, null, "self")), "{}")
                        .text())
                .contains("plain");
        gate(load("acme.Ledger", List.of("closed.txt"), "open", null, null, "self"))
                .close();
        assertThat(folder.resolve("closed.txt")).exists();
        assertThatThrownBy(() -> load("acme.Ledger", List.of("failed.txt"), "open", null, null, "absent"))
                .hasMessageContaining("no public method");
        assertThat(folder.resolve("failed.txt")).exists();
    }

    @Test
    void loadingProblemsNameTheWayOut() throws IOException {
        assertThatThrownBy(() -> ledger("self")).hasMessageContaining("classes does not exist");
        compile();
        assertThatThrownBy(() -> load("acme.Absent", null, null, null, null, "self"))
                .hasMessageContaining("is not on the classpath");
        assertThatThrownBy(() -> load("acme.Ledger", List.of("x"), null, null, null, "self"))
                .hasMessageContaining("It has: \"()\", \"(String, int)\", \"(URI, int)\"");
        assertThatThrownBy(() -> ledger()).hasMessageContaining("List at least one method");
    }

    @Test
    void jedisWorksAgainstARealRedis() throws Exception {
        int port = Ports.free();
        Path log = folder.resolve("redis.log");
        Process redis = new ProcessBuilder(
                        Needs.program("redis-server").toString(),
                        "--bind",
                        "127.0.0.1",
                        "--port",
                        "" + port,
                        "--save",
                        "")
                .redirectOutput(log.toFile())
                .start();
        try {
            Eventually.holds("Redis", () -> Files.readString(log).contains("Ready to accept"));
            Gate gate = gate(new HookToolsetType()
                    .create(
                            new HookConfig(
                                    "redis.clients.jedis.Jedis",
                                    List.of(System.getProperty("java.class.path")
                                                    .split(File.pathSeparator, -1))
                                            .stream()
                                            .filter(entry -> entry.endsWith(".jar"))
                                            .toList(),
                                    List.of(
                                            "hset(String, Map<String, String>)",
                                            "hgetAll(String)",
                                            "incrBy(String, long)",
                                            "del(String...)"),
                                    null,
                                    List.of("127.0.0.1", (long) port),
                                    null,
                                    null,
                                    null,
                                    null,
                                    null,
                                    null,
                                    null),
                            folder));
            assertThat(gate.call("hset", Map.of("key", "pet", "hash", Map.of("name", "żółw")))
                            .text())
                    .isEqualTo("1");
            assertThat(gate.call("hget_all", Map.of("key", "pet")).text()).isEqualTo("{\"name\":\"żółw\"}");
            assertThat(gate.call("incr_by", Map.of("key", "pet", "increment", 1))
                            .text())
                    .contains("WRONGTYPE");
            Together.run(8, 100, i -> gate.call("incr_by", Map.of("key", "n", "increment", "2")));
            assertThat(gate.call("incr_by", Map.of("key", "n", "increment", 0)).text())
                    .isEqualTo("200");
            assertThat(gate.call("del", Map.of("keys", List.of("pet", "n"))).text())
                    .isEqualTo("2");
        } finally {
            redis.destroy();
        }
    }
}
