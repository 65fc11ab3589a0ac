package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ByteSize;
import dev.tollgate.Content;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The part of the store's contract that concerns kept results. */
abstract class HistoryContract extends GateFixture {
    private static ToolCall reread(ToolResult earlier) {
        return ToolCall.of(
                        "read_run_call",
                        Map.of("id", String.valueOf(earlier.meta().get("dev.tollgate/receipt"))))
                .withRun("r");
    }

    private static List<Map<String, Object>> listed(Gate gate, String principal) {
        ToolResult list =
                gate.call(by(principal, ToolCall.of("list_run_calls", Map.of()).withRun("r")));
        return Json.asList(Json.asObject(list.value()).get("calls")).stream()
                .map(Json::asObject)
                .toList();
    }

    @Test
    void resultIsRereadAfterARestartAsItWasGivenAndOnlyInItsOwnRun() {
        List<Content> blocks =
                List.of(new Content.Media("image/png", "AAEC"), new Content.Resource("x:y", "text/csv", "a,b"));
        Tool draw = Tool.builder("draw").build((arguments, context) -> ToolResult.of(blocks));
        Gate first = gate(
                builder -> builder.keepResults().tool(draw).secret("hunter-two").redact("pay", "card"));
        ToolResult text = first.call(echo("hunter-two \0 \ud800 é😀").withRun("r"));
        ToolResult json = first.call(ToolCall.of("pay", Map.of("amount", 5, "card", Map.of("n", "4111")))
                .withRun("r"));
        ToolResult picture = first.call(ToolCall.of("draw", Map.of()).withRun("r"));
        first.close();

        Gate gate = gate(builder -> builder.keepResults().tool(draw));
        assertThat(gate.call(reread(text)).text())
                .isEqualTo("[secret] \0 \ud800 é😀")
                .isEqualTo(text.text());
        assertThat(gate.call(reread(json)).value()).isEqualTo(Map.of("paid", 5L));
        assertThat(gate.call(reread(picture)).content()).isEqualTo(blocks);
        assertThat(paid).hasSize(1);
        assertThat(listed(gate, "local")).extracting(call -> call.get("tool")).containsExactly("draw", "pay", "echo");
        assertThat(listed(gate, "local").toString()).doesNotContain("hunter-two", "4111");
        assertThat(listed(gate, "bob")).isEmpty();
        assertThat(gate.call(by("bob", reread(text))).error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(gate.call(reread(text).withRun("other")).error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(gate.call(reread(text).withArguments(Map.of("id", "%"))).error())
                .contains(ErrorCode.INVALID_ARGUMENTS);
        gate.reconfigure(Gate.builder().roles("echo", "admin"));
        assertThat(gate.call(reread(text)).error()).contains(ErrorCode.DENIED);
        gate.operator().runs().get("local", "r").delete();
        assertThat(listed(gate, "local")).isEmpty();
    }

    @Test
    void rereadingBringsTheLabelsOfTheCallAndOfItsNestedCalls() {
        Gate gate = gate(builder -> builder.keepResults()
                .label(Label.named("untrusted").onTools("echo").lasts(Duration.ofHours(1)))
                .rule(Rule.of(Effect.DENY, "pay").when("'untrusted' in seen")));
        ToolResult clean = gate.call(pay(1).withRun("r"));
        for (ToolCall source : List.of(echo("hi"), ToolCall.of("script", Map.of("tools", List.of("echo"))))) {
            ToolResult result = gate.call(source.withRun("r"));
            clock.advance(Duration.ofHours(2));
            assertThat(gate.call(reread(clean)).isError()).isFalse();
            assertThat(gate.call(pay(1)).isError()).isFalse();
            assertThat(receipt(gate, gate.call(reread(result)))).containsEntry("labels", List.of("untrusted"));
            assertThat(gate.call(pay(1)).error()).contains(ErrorCode.DENIED);
        }
    }

    @Test
    void historyKeepsWithinItsSizesAndAge() {
        Gate gate = gate(builder -> builder.keepResults(Duration.ofDays(1), new ByteSize(2000), new ByteSize(6000)));
        List<ToolResult> results = IntStream.range(0, 5)
                .mapToObj(i -> gate.call(echo(("" + i).repeat(2000)).withRun("r")))
                .toList();
        assertThat(results.stream().map(result -> gate.call(reread(result)).isError()))
                .containsExactly(true, true, true, false, false);
        assertThat(gate.call(reread(gate.call(echo("x".repeat(2001)).withRun("r"))))
                        .text())
                .contains("2001 bytes", "not kept");
        assertThat(storedRows(gate)).isPositive();
        clock.advance(Duration.ofDays(1));
        assertThat(listed(gate, "local")).isEmpty();
        gate.engine().expire();
        assertThat(storedRows(gate)).isZero();
    }

    @Test
    void withoutHistoryNothingIsKeptOrPublished() {
        Gate gate = gate(builder -> builder);
        assertThat(gate.call(reread(gate.call(echo("hi").withRun("r")))).error())
                .contains(ErrorCode.UNKNOWN_TOOL);
        assertThat(storedRows(gate)).isZero();
    }

    private static int storedRows(Gate gate) {
        return records(gate)
                .store()
                .run(session -> session.list("SELECT 1 FROM tollgate_value", row -> 1))
                .size();
    }
}
