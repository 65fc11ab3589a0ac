package dev.tollgate.hook;

import dev.tollgate.CallChannel;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.testkit.Eventually;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;

/** Calls tools through a real gate. */
abstract class HookFixture {
    private final List<Gate> gates = new ArrayList<>();

    Gate gate(Toolset toolset) {
        Gate gate = Gate.builder()
                .inMemoryStore()
                .withoutReceipts()
                .dependency(ZoneId.of("Asia/Tokyo"))
                .toolset(toolset)
                .build();
        gates.add(gate);
        return gate;
    }

    Gate gate(Object service, String... methods) {
        return gate(HookToolset.of(service, methods));
    }

    /** Calls the first tool, with JSON that may use single quotes. */
    static ToolResult call(Gate gate, String json) {
        return gate.call(gate.tools().get(0).name(), Json.parseObject(json.replace('\'', '"')));
    }

    static String schema(Gate gate) {
        return Json.write(gate.tools().get(0).inputSchema()).replace('"', '\'');
    }

    /** For a service whose tool "counts" tells how much work has started, and how much was stopped. */
    static void cancelOnceStarted(Gate gate, String tool, Map<String, Object> arguments, int nth) throws Exception {
        CallChannel channel = new CallChannel();
        Thread caller = new Thread(() -> gate.call(ToolCall.of(tool, arguments), channel));
        caller.start();
        Eventually.holds(
                arguments + " runs", () -> gate.call("counts", Map.of()).text().startsWith(nth + " run"));
        channel.cancel();
        Eventually.holds(
                arguments + " stops", () -> gate.call("counts", Map.of()).text().endsWith(" " + nth + " stopped"));
        caller.join();
    }

    @AfterEach
    void closeGates() {
        gates.forEach(Gate::close);
    }
}
