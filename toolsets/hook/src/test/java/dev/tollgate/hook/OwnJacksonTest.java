package dev.tollgate.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.text.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A service that is compiled with Lombok for Jackson 2 and for 3, and judged by its own mapper. */
class OwnJacksonTest extends HookFixture {
    private static final String[] ECHOES =
            "animal cat list array map page shed crate ticket keepers people pen undeclared".split(" ", -1);

    @TempDir
    static Path folder;

    @BeforeAll
    static void compile() throws IOException {
        for (int version : List.of(2, 3)) {
            Path classes = Files.createDirectories(folder.resolve("jackson" + version));
            Files.writeString(classes.resolve("lombok.config"), "lombok.jacksonized.jacksonVersion += " + version);
            Path source = Files.writeString(
                    classes.resolve("Zoo.java"),
                    Resources.text(OwnJacksonTest.class, "Zoo.java.txt")
                            .replace("JACKSON", version == 2 ? "com.fasterxml.jackson" : "tools.jackson")
                            .replace("PROVIDER", version == 2 ? "SerializerProvider" : "SerializationContext")
                            .replace(
                                    "MODULES",
                                    version == 3
                                            ? ""
                                            : ".addModule(new com.fasterxml.jackson.datatype.jdk8.Jdk8Module())"
                                                    + ".addModule(new com.fasterxml.jackson.datatype.jsr310.JavaTimeModule())"
                                                    + ".disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)"));
            assertThat(ToolProvider.getSystemJavaCompiler()
                            .run(
                                    null,
                                    null,
                                    null,
                                    "-parameters",
                                    "-d",
                                    classes.toString(),
                                    "-cp",
                                    System.getProperty("java.class.path"),
                                    "-processor",
                                    "lombok.launch.AnnotationProcessorHider$AnnotationProcessor",
                                    source.toString()))
                    .isZero();
        }
    }

    static Stream<Arguments> services() {
        return Stream.of(ServiceRoute.values())
                .flatMap(route -> Stream.of(Arguments.of(route, 2), Arguments.of(route, 3)));
    }

    private Gate zoo(ServiceRoute route, int version, String mapper, String... methods) throws Exception {
        String libraries = version == 2 ? "com/fasterxml/jackson/(core|datatype)" : "tools/jackson/core";
        return gate(route.load(folder.resolve("jackson" + version), libraries, "acme.Zoo", mapper, methods));
    }

    @ParameterizedTest
    @MethodSource("services")
    void whatFitsTheSchemaBindsAndResultsAreWhatItsJacksonWrites(ServiceRoute route, int version) throws Exception {
        SchemaSamples.assertAgree(
                zoo(route, version, null, ECHOES),
                ServiceRoute.instance(folder.resolve("jackson" + version), "acme.Zoo"));
    }

    @ParameterizedTest
    @MethodSource("services")
    void givenMapperBringsItsSettingsAndModules(ServiceRoute route, int version) throws Exception {
        Object judge = ServiceRoute.instance(folder.resolve("jackson" + version), "acme.Zoo");
        judge.getClass().getMethod("special").invoke(judge);
        Gate gate = zoo(route, version, "special", ECHOES);
        assertThat(schema(gate)).contains("'PetName'");
        SchemaSamples.assertAgree(gate, judge);
    }

    @ParameterizedTest
    @MethodSource("services")
    void schemaHasEveryMemberThatBindsAndNoOther(ServiceRoute route, int version) throws Exception {
        assertThat(schema(zoo(route, version, null, "animal")))
                .contains("'enum':['cat']", "'enum':['dog']", "'enum':['hound']", "'enum':['Zoo$Fish']");
        assertThat(schema(zoo(route, version, null, "ticket")))
                .contains(
                        "'visitor_name':{'type':'string','description':'Who comes.'}",
                        "'party_size'",
                        "'favourites'",
                        "dd/MM/yyyy",
                        "['s','LARGE']");
        assertThat(schema(zoo(route, version, null, "keepers"))).contains("'fullName'", "'badge'", "'password'");
        assertThat(schema(zoo(route, version, null, "pen")))
                .contains(
                        "'pen-name'",
                        "'at-row'",
                        "'id':{'type':'integer'}",
                        "'from'",
                        "'price':{'type':'integer'}",
                        "prefixItems")
                .doesNotContain("lock", "serial");
    }

    @ParameterizedTest
    @MethodSource("services")
    void treesLazyMembersAndMistakesWorkWithEveryJackson(ServiceRoute route, int version) throws Exception {
        assertThat(call(zoo(route, version, null, "feeding"), "{}").value())
                .isEqualTo(Map.of("fed_animals", List.of(Map.of("kind", "dog", "petName", "Rex", "goodBoy", true))));
        assertThat(call(zoo(route, version, null, "tree"), "{'value':{'a':[1,null]}}")
                        .text())
                .isEqualTo("{\"a\":[1,null]}");
        assertThat(call(
                                zoo(route, version, null, "animal"),
                                "{'value':{'kind':'cat','petName':'Tom','lives':'9','toy':null}}")
                        .text())
                .contains("\"lives\":9");
        assertThat(call(zoo(route, version, null, "ticket"), "{'value':{'visit_day':'2030-02-30'}}")
                        .toString())
                .startsWith("invalid_arguments: The argument \"value.visit_day\"");
        assertThatThrownBy(() -> zoo(route, version, null, "plugin")).hasMessageContaining("pick a class to load");
    }

    @Test
    void defaultsAndBoundValuesAreReadByTheServicesJackson() throws Exception {
        Object zoo = ServiceRoute.instance(folder.resolve("jackson2"), "acme.Zoo");
        Gate gate = gate(HookToolset.builder(zoo)
                .method("undeclared", options -> options.defaultValue("value", Map.of("password", "abc")))
                .method("ticket", options -> options.bind("value", Map.of("party_size", 5)))
                .build());
        assertThat(call(gate, "{}").text()).contains("\"password\":\"****\"");
        assertThat(gate.call("ticket", Map.of()).text()).contains("\"party_size\":5");
    }

    @Test
    void subclassOfAMapperIsUsedAndLeftAsItWas() {
        ObjectMapper own = new ObjectMapper() {}.setPropertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE);
        Object serializers = own.getSerializerFactory();
        assertThat(schema(gate(HookToolset.builder(new ValuesTest.Service())
                        .mapper(own)
                        .method("trip")
                        .build())))
                .contains("'City'");
        assertThat(own.getSerializerFactory()).isSameAs(serializers);
    }

    @Test
    void mapperThatIsNoneOrLetsACallerPickAClassFailsAtStart() {
        assertThatThrownBy(() -> zoo(ServiceRoute.CONFIG, 2, "acme.Zoo.MISSING", "cat"))
                .hasMessageContaining("gives no mapper");
        assertThatThrownBy(() -> zoo(ServiceRoute.CONFIG, 2, "toString", "cat"))
                .hasMessageContaining("not an ObjectMapper");
        Object typing = JsonMapper.builder()
                .activateDefaultTyping(BasicPolymorphicTypeValidator.builder().build())
                .build();
        assertThatThrownBy(() -> HookToolset.builder(new ValuesTest.Service())
                        .mapper(typing)
                        .method("raw")
                        .build())
                .hasMessageContaining("pick a class to load");
    }
}
