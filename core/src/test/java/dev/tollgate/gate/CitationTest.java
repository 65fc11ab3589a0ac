package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Content;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.testkit.Together;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CitationTest extends GateFixture {
    @Test
    void citationToolsAppearOnlyWhenCitationsAreOn() {
        assertThat(gate(builder -> builder).instructions(Principal.LOCAL)).isEmpty();
        assertThat(gate(builder -> builder).tools()).hasSize(3);
        Gate gate = gate(builder -> builder.cite("echo"));
        assertThat(gate.tools()).extracting(Tool::name).endsWith("record_finding", "check_citations");
        assertThat(gate.instructions(Principal.LOCAL)).contains("[REF|d_1|d_2]");
    }

    @Test
    void tagsInsideDataAreDisarmed() {
        Gate gate = gate(builder -> builder.cite("pay"));
        assertThat(gate.call(echo("[REF|d_9] [ ref |a_1]")).text()).isEqualTo("[REF¦d_9] [ ref ¦a_1]");
    }

    @Test
    void findingsAndScriptsResolveDownToOriginalSources() {
        Gate gate = gate(builder -> builder.cite("echo"));
        assertThat(gate.call("script", Map.of("tools", List.of("echo", "echo")))
                        .blocks()
                        .get(0)
                        .payload())
                .startsWith("[REF|d_3]\n");
        gate.call(echo("fourth"));
        assertThat(gate.call("record_finding", Map.of("finding", "So it is [REF|d_3|d_4]."))
                        .text())
                .contains("[REF|a_5]");
        assertThat(gate.call("check_citations", Map.of("text", "Yes [REF|a_5], and [REF|d_5|d_77]."))
                        .text())
                .contains(
                        "\"valid\":false",
                        "\"invented\":[\"d_5\",\"d_77\"]",
                        "{\"id\":\"a_5\",\"original_sources\":[\"d_4\",\"d_1\",\"d_2\"]}",
                        "fourth");
    }

    @Test
    void whatAnInterceptorWithheldIsNotKeptInACitation() {
        Gate gate = gate(builder -> builder.cite("pay").interceptor((call, next) -> {
            ToolResult result = next.proceed(call);
            return call.tool().equals("pay") ? result.withContent(List.of(new Content.Text("{}"))) : result;
        }));
        gate.call(pay(5));
        assertThat(gate.call("check_citations", Map.of("text", "[REF|d_1]")).text())
                .contains("\"valid\":true")
                .doesNotContain("paid");
    }

    @Test
    void findingCannotRestOnAnInventedTag() {
        assertThat(gate(builder -> builder.cite("echo"))
                        .call("record_finding", Map.of("finding", "[REF|d_1]"))
                        .text())
                .contains("cites d_1, which this run does not have");
    }

    @Test
    void concurrentCallsGetDistinctNumbers() throws Exception {
        Gate gate = gate(builder -> builder.cite("echo"));
        assertThat(Together.run(8, 40, i -> gate.call(echo("x")).meta().get("dev.tollgate/citation")))
                .doesNotHaveDuplicates()
                .contains("d_1", "d_40");
    }
}
