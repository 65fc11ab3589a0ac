package dev.tollgate.bench;

import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.gate.Gate;
import java.util.Map;
import java.util.stream.IntStream;

/** Gives the store in {@code TOLLGATE_HOME} a history: so many real calls, spread over a thousand runs. */
public final class FillReceipts {
    private FillReceipts() {}

    public static void main(String[] arguments) {
        try (Gate gate = Gate.builder()
                .tool(Tool.builder("note")
                        .argument("number", "integer", "Any.")
                        .readOnly(true)
                        .build((given, context) -> "done"))
                .build()) {
            int count = Integer.parseInt(arguments[0]);
            if (IntStream.range(0, count)
                    .parallel()
                    .anyMatch(i -> gate.call(
                                    ToolCall.of("note", Map.of("number", i)).withRun("run-" + i * 1000L / count))
                            .isError())) {
                throw new IllegalStateException("A call failed.");
            }
        }
    }
}
