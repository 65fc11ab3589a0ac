package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.internal.json.Json;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArgumentTest extends GateFixture {
    @Test
    void problemsNameTheirFields() {
        ToolResult result = gate(builder -> builder).call("pay", Map.of("amuont", 1, "card", true));
        assertThat(result.error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(result.text())
                .contains(
                        "\"amount\" is missing",
                        "\"amuont\" is not expected",
                        "\"card\": boolean found, object expected",
                        "It takes: amount, card.");
    }

    @Test
    void jsonSentAsAStringIsDecodedUnlessAStringIsDeclared() {
        Gate gate = gate(builder -> builder);
        gate.call("pay", Map.of("amount", "5.10", "card", "{\"n\": 9007199254740993}"));
        assertThat(paid)
                .containsExactly(Map.of("amount", new BigDecimal("5.10"), "card", Map.of("n", 9007199254740993L)));
        assertThat(gate.call(echo("{\"a\": 1}")).text()).isEqualTo("{\"a\": 1}");
    }

    @Test
    void nullMeansLeftOutOnlyWhereThatIsAllowed() {
        Gate gate = gate(builder -> builder);
        assertThat(gate.call("echo", Json.parseObject("{\"text\": null}")).isError())
                .isFalse();
        assertThat(gate.call("pay", Json.parseObject("{\"amount\": null}")).error())
                .contains(ErrorCode.INVALID_ARGUMENTS);
    }

    @Test
    void hugeExponentIsRefusedWithoutBeingExpanded() {
        assertThat(gate(builder -> builder).call(pay("1e999999999")).error()).contains(ErrorCode.INVALID_ARGUMENTS);
    }

    @Test
    void hiddenToolReadsLikeAMissingOne() {
        Gate gate =
                gate(builder -> builder.filter((principal, tool) -> !tool.name().equals("pay")));
        assertThat(gate.tools()).extracting(Tool::name).containsExactly("echo", "script");
        assertThat(gate.call(pay(1)).text())
                .isEqualTo(gate.call("zzz", Map.of()).text().replace("zzz", "pay"));
        assertThat(gate.call("pey", Map.of()).text()).doesNotContain("pay");
        assertThat(gate.call("script", Map.of("tools", List.of("pay"))).text()).contains("unknown_tool");
        assertThat(gate.call("ecko", Map.of()).text()).contains("Did you mean \"echo\"?");
    }

    @Test
    void twoToolsOfOneNameFailAtStartUnlessPrefixed() {
        Toolset twin = context -> List.of(Tool.builder("echo").build((arguments, call) -> ""));
        assertThatThrownBy(() -> gate(builder -> builder.toolset("twin", "", twin)))
                .hasMessageContaining("Give one toolset a prefix");
        assertThat(gate(builder -> builder.toolset("twin", "b_", twin)).tools())
                .extracting(Tool::name)
                .endsWith("b_echo");
        assertThatThrownBy(() -> gate(builder -> builder.toolset("twin", "b.", twin)))
                .hasMessageContaining("must be 1 to 64 letters");
    }
}
