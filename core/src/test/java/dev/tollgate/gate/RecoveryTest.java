package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Budget;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.Recovery;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class RecoveryTest extends GateFixture {
    private static final Recovery TWICE = Recovery.retry(2).backoff(Duration.ZERO);

    private final AtomicInteger tries = new AtomicInteger();

    private Tool flaky(int failures, boolean idempotent) {
        return Tool.builder("flaky").idempotent(idempotent).build((arguments, context) -> {
            if (tries.incrementAndGet() <= failures) {
                throw new UncheckedIOException(new IOException("line down"));
            }
            return "attempt " + context.attempt();
        });
    }

    @Test
    void failureInformsWithoutAStackTrace() {
        assertThat(gate(builder -> builder.tool(flaky(1, true)))
                        .call("flaky", Map.of())
                        .text())
                .startsWith("flaky failed with UncheckedIOException: java.io.IOException: line down.")
                .doesNotContain("\tat ");
    }

    @Test
    void retriesCostOneCall() {
        Gate gate =
                gate(builder -> builder.tool(flaky(2, true)).onError("*", TWICE).budget("flaky", Budget.of(5)));
        ToolResult result = gate.call("flaky", Map.of());
        assertThat(result.blocks())
                .extracting(Content::payload)
                .containsExactly("attempt 3", "flaky: 1/5 calls used, 4 remaining.");
        assertThat(receipt(gate, result)).containsEntry("attempts", 3L);
    }

    @Test
    void toolThatMayHaveHadAnEffectIsNotRetried() {
        assertThat(gate(builder -> builder.tool(flaky(1, false)).onError("flaky", TWICE))
                        .call("flaky", Map.of())
                        .isError())
                .isTrue();
        assertThat(tries).hasValue(1);
    }

    @Test
    void onlyTheNamedExceptionsAreRetried() {
        gate(builder -> builder.tool(flaky(9, true)).onError("flaky", TWICE.on(SQLException.class::isInstance)))
                .call("flaky", Map.of());
        assertThat(tries).hasValue(1);
        gate(builder -> builder.tool(flaky(9, true)).onError("flaky", TWICE.on(IOException.class::isInstance)))
                .call("flaky", Map.of());
        assertThat(tries).hasValue(4);
    }

    @Test
    void fallbackIsMarkedAndCannotBeCited() {
        Gate gate = gate(builder ->
                builder.tool(flaky(9, true)).cite("flaky").onError("flaky", TWICE.fallback(call -> List.of())));
        ToolResult result = gate.call("flaky", Map.of());
        assertThat(result.blocks())
                .extracting(Content::payload)
                .containsExactly("[]", "This is a fallback value, not a real answer: flaky failed (tool_failed).");
        assertThat(receipt(gate, result)).containsEntry("outcome", "fallback");
    }

    @Test
    void refusalIsNeverRetriedOrReplaced() {
        Gate gate = gate(builder -> builder.onError("*", TWICE.fallback(call -> "x"))
                .tool(Tool.builder("guarded").readOnly(true).build((arguments, context) -> {
                    tries.incrementAndGet();
                    throw new ToolException(ErrorCode.DENIED, "No.");
                })));
        assertThat(gate.call("guarded", Map.of()).error()).contains(ErrorCode.DENIED);
        assertThat(tries).hasValue(1);
    }

    @Test
    void maxTotalErrorsEndsRecoveryForThatRunAlone() {
        Gate gate = gate(builder ->
                builder.tool(flaky(99, true)).maxTotalErrors(3).onError("flaky", TWICE.fallback(call -> "x")));
        ToolCall call = ToolCall.of("flaky", Map.of());
        assertThat(gate.call(call).isError()).isFalse();
        assertThat(gate.call(call).notes()).singleElement().asString().contains("4 errors, over its limit of 3");
        assertThat(tries).hasValue(4);
        assertThat(gate.call(call.withRun("other")).isError()).isFalse();
    }
}
