package dev.tollgate.hook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.gate.Gate;
import dev.tollgate.internal.text.Resources;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jetbrains.kotlin.cli.common.ExitCode;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Services from Kotlin's own compiler, with as few and as many of its libraries as a service may have. */
class KotlinServicesTest extends HookFixture {
    private static final String BARE = "kotlin-stdlib";
    private static final String COROUTINES = BARE + "|kotlinx-coroutines";

    @TempDir
    static Path classes;

    @BeforeAll
    static void compile() throws IOException {
        Path source =
                Files.writeString(classes.resolve("Shop.kt"), Resources.text(KotlinServicesTest.class, "Shop.kt.txt"));
        String libraries =
                String.join(File.pathSeparator, ServiceRoute.jars(COROUTINES + "|tools/jackson|jackson-annotations"));
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        ExitCode exit = new K2JVMCompiler()
                .exec(
                        new PrintStream(log, true, UTF_8),
                        "-no-stdlib",
                        "-no-reflect",
                        "-cp",
                        libraries,
                        "-d",
                        classes.toString(),
                        source.toString());
        assertThat(exit).as(log.toString(UTF_8)).isEqualTo(ExitCode.OK);
    }

    static Stream<Arguments> libraries() {
        return Stream.of(
                Arguments.of(ServiceRoute.EMBEDDED, ""),
                Arguments.of(ServiceRoute.CONFIG, BARE),
                Arguments.of(ServiceRoute.CONFIG, COROUTINES + "|kotlin-reflect|com/fasterxml/jackson"),
                Arguments.of(ServiceRoute.CONFIG, COROUTINES + "|kotlin-reflect|tools/jackson"));
    }

    private Gate shop(ServiceRoute route, String libraries, String... methods) throws Exception {
        return gate(route.load(classes, libraries, "acme.Shop", null, methods));
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void nullableAndDefaultParametersMayBeLeftOut(ServiceRoute route, String libraries) throws Exception {
        Gate find = shop(route, libraries, "find", "greet", "sum");
        assertThat(schema(find)).contains("'required':['text']");
        assertThat(call(find, "{'text':'a'}").text()).isEqualTo("a 10 null A");
        assertThat(call(find, "{'text':'a','limit':0,'after':5,'tag':'t'}").text())
                .isEqualTo("a 0 5 t");
        assertThat(find.call("greet", Map.of()).text()).isEqualTo("Hello, you");
        assertThat(find.call("sum", Map.of()).text()).isEqualTo("0");
        assertThat(call(shop(route, libraries, "pick(int, String)"), "{'id':1}").text())
                .isEqualTo("number 1 null");
        assertThat(call(shop(route, libraries, "pick(String, String)"), "{'id':'a'}")
                        .text())
                .isEqualTo("text a none");
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void dataClassesAgreeWithJacksonsKotlinModule(ServiceRoute route, String libraries) throws Exception {
        Gate gate = shop(route, libraries, "order", "filters", "tag");
        assertThat(schema(gate))
                .contains("'required':['lines']", "'required':['item']", "'isGift'", "'enum':['cash']", "'parts'");
        assertThat(call(gate, "{'value':{'lines':[{'item':'tea'}]}}").text())
                .contains("\"count\":1", "\"label\":\"of 1\"");
        assertThat(call(gate, "{'value':{'lines':[{'item':'tea','count':-1000}]}}")
                        .toString())
                .startsWith("invalid_arguments")
                .contains("too few");
        SchemaSamples.assertAgree(gate, ServiceRoute.instance(classes, "acme.Judge"));
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void standardLibrarysLazyValuesAreRun(ServiceRoute route, String libraries) throws Exception {
        Gate gate = shop(route, libraries, "later(boolean)", "numbers", "deferredValues");
        assertThat(call(gate, "{}").text()).isEqualTo("ready");
        assertThat(call(gate, "{'fail':true}").text()).startsWith("later failed with IOException");
        assertThat(gate.call("numbers", Map.of()).text()).isEqualTo("[1,2,3]");
        assertThat(gate.call("deferred_values", Map.of()).text()).isEqualTo("[1,2]");
        assertThatThrownBy(() -> shop(route, libraries, "callback")).hasMessageContaining("cannot run");
        assertThatThrownBy(() -> shop(route, libraries, "sku")).hasMessageContaining("Kotlin value class");
    }

    @Test
    void objectIsItsOwnService() throws Exception {
        assertThat(call(gate(ServiceRoute.CONFIG.load(classes, BARE, "acme.Till", null, "total")), "{}")
                        .text())
                .isEqualTo("42");
    }

    @ParameterizedTest
    @EnumSource
    void coroutinesAreRunAndCancelled(ServiceRoute route) throws Exception {
        Gate gate = gate(route.load(
                classes,
                COROUTINES,
                "acme.Kitchen",
                null,
                "cook clean burn burnAtOnce orders menu promised idle spin silent counts".split(" ", -1)));
        assertThat(schema(gate))
                .isEqualTo("{'type':'object','properties':{'dish':{'type':'string'}},'additionalProperties':false}");
        assertThat(Stream.of("cook", "clean", "menu", "promised", "orders", "counts")
                        .map(tool -> gate.call(tool, Map.of()).text().replace('"', '\'')))
                .containsExactly(
                        "[{'by':'card','number':'soup','parts':1}]",
                        "Done.",
                        "{'today':['soup']}",
                        "kept",
                        "[1,2,3]",
                        "1 run, 1 stopped");
        assertThat(gate.call("burn", Map.of()).text()).startsWith("burn failed with IOException");
        assertThat(gate.call("burn_at_once", Map.of()).text()).startsWith("burn_at_once failed with IOException");
        int runs = 1;
        for (String tool : List.of("idle", "spin", "silent")) {
            cancelOnceStarted(gate, tool, Map.of(), ++runs);
        }
    }
}
