package dev.tollgate.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.Eventually;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Results of the real Reactor, Mutiny and RxJava, by both routes. */
class LazyResultsTest extends HookFixture {
    private static Toolset load(ServiceRoute route, String... methods) throws Exception {
        Path classes = Path.of(LazyService.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        return route.load(
                classes,
                "reactor-core|reactive-streams|mutiny|smallrye|jctools|rxjava",
                LazyService.class.getName(),
                null,
                methods);
    }

    private static String counts(Gate gate) {
        return gate.call("counts", Map.of()).text();
    }

    @ParameterizedTest
    @EnumSource
    void workRunsOnceAndGivesItsValueOrItsError(ServiceRoute route) throws Exception {
        Map<String, String> expected = Map.of(
                "mono monoElsewhere uni single2 maybe2 single3 maybe3 callable subclass supplier minimalStage monoInFuture",
                        "x",
                "flux multi flow flowable2 observable2 flowable3 observable3 inList inArray inStream inFlux", "[\"x\"]",
                "twice", "[\"x\",\"x\"]",
                "inMap", "{\"a\":\"x\"}",
                "inEnvelope", "{\"status\":200,\"body\":[\"x\"]}");
        Gate gate = gate(load(route, "one", "counts"));
        int runs = 0;
        for (Map.Entry<String, String> group : expected.entrySet()) {
            for (String kind : group.getKey().split(" ", -1)) {
                assertThat(gate.call("one", Map.of("kind", kind, "fail", false)).text())
                        .as(kind)
                        .isEqualTo(group.getValue());
                assertThat(gate.call("one", Map.of("kind", kind, "fail", true)).toString())
                        .as(kind)
                        .startsWith("tool_failed: one failed with IllegalStateException")
                        .contains("out of stock");
                runs += 2;
                assertThat(counts(gate)).as(kind).isEqualTo(runs + " run, 0 stopped");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void endlessSourceIsCancelledAtMaxItems(ServiceRoute route) throws Exception {
        Gate gate = gate(load(route, "endless", "exactly", "counts"));
        int runs = 0;
        for (String kind : List.of("flatMap", "flux", "multi", "flow", "observable2", "observable3", "nested")) {
            ToolResult result = gate.call("endless", Map.of("kind", kind, "silent", false));
            assertThat(result.text()).as(kind).contains("[1,2,3]");
            assertThat(result.notes()).as(kind).singleElement().asString().contains("first 3 items");
            runs++;
            assertThat(counts(gate)).as(kind).isEqualTo(runs + " run, " + runs + " stopped");
        }
        assertThat(gate.call("exactly", Map.of("count", 3)).notes()).isEmpty();
        assertThat(gate.call("exactly", Map.of("count", 0)).text()).isEqualTo("[]");
    }

    @ParameterizedTest
    @EnumSource
    void cancellingTheCallCancelsTheWork(ServiceRoute route) throws Exception {
        Gate gate = gate(load(route, "endless", "counts"));
        int runs = 0;
        for (String kind :
                "flux busy mono multi uni flow observable2 observable3 completable3 future nested".split(" ", -1)) {
            runs++;
            cancelOnceStarted(gate, "endless", Map.of("kind", kind, "silent", true), runs);
        }
    }

    @Test
    void deadlineCancelsTheWork() throws Exception {
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .withoutReceipts()
                .toolset(load(ServiceRoute.EMBEDDED, "endless", "counts"))
                .timeout("endless", Duration.ofMillis(500))
                .build()) {
            assertThat(call(gate, "{'kind':'mono','silent':true}").error()).contains(ErrorCode.TIMEOUT);
            Eventually.holds("all that ran is stopped", () -> counts(gate).matches("(\\d) run, \\1 stopped"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void emptyResultsAndRefusalsKeepTheirMeaning(ServiceRoute route) throws Exception {
        Gate gate = gate(load(route, "save", "complete", "absent", "refuse", "label", "jobs", "counts"));
        assertThat(Stream.of("save", "complete", "absent", "refuse", "label", "jobs", "counts")
                        .map(tool -> gate.call(tool, Map.of()).toString()))
                .containsExactly(
                        "Done.",
                        "Done.",
                        "null",
                        "invalid_arguments: Ask for less.",
                        "{\"text\":\"a\"}",
                        "[{\"name\":\"nightly\"}]",
                        "2 run, 0 stopped");
    }

    @ParameterizedTest
    @EnumSource
    void workThatCannotBeRunIsNeverASuccess(ServiceRoute route) throws Exception {
        for (String method : List.of("runnable", "functions", "task", "parallel")) {
            assertThatThrownBy(() -> load(route, method))
                    .isInstanceOf(ConfigException.class)
                    .hasMessageContaining("whose work Tollgate cannot run");
        }
        Gate gate = gate(load(route, "hidden"));
        for (boolean nested : List.of(false, true)) {
            assertThat(gate.call("hidden", Map.of("nested", nested)).toString())
                    .startsWith("tool_failed: The method's work is not done");
        }
    }
}
