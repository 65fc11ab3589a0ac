package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.engine.GateRecords;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.ChainVerifier;
import dev.tollgate.testkit.TestClock;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A gate with a few small tools, on a clock that the test moves. */
abstract class GateFixture {
    final TestClock clock = new TestClock();
    final List<Map<String, Object>> paid = new CopyOnWriteArrayList<>();
    private final List<Gate> opened = new ArrayList<>();

    @TempDir
    Path home;

    GateBuilder store(GateBuilder builder) {
        return builder.inMemoryStore();
    }

    Gate gate(UnaryOperator<GateBuilder> settings) {
        GateBuilder builder = store(Gate.builder().home(home).clock(clock))
                .approvalTimes(Duration.ZERO, Duration.ofHours(1))
                .tool(Tool.builder("echo")
                        .optionalArgument("text", "string", "")
                        .readOnly(true)
                        .build((arguments, context) -> arguments.getOrDefault("text", "")))
                .tool(Tool.builder("pay")
                        .argument("amount", "number", "")
                        .optionalArgument("card", "object", "")
                        .build((arguments, context) -> {
                            paid.add(arguments);
                            return Map.of("paid", arguments.get("amount"));
                        }))
                .tool(Tool.builder("script")
                        .argument("tools", "array", "")
                        .readOnly(true)
                        .build((arguments, context) -> Json.asList(arguments.get("tools")).stream()
                                .map(tool -> context.callTool((String) tool, Map.of())
                                        .toString())
                                .toList()));
        Gate gate = settings.apply(builder).build();
        opened.add(gate);
        return gate;
    }

    @AfterEach
    void closeGates() {
        opened.forEach(Gate::close);
    }

    static ToolCall pay(Object amount) {
        return ToolCall.of("pay", Map.of("amount", amount));
    }

    static ToolCall echo(String text) {
        return ToolCall.of("echo", Map.of("text", text));
    }

    static ToolCall by(String principal, ToolCall call) {
        return call.withPrincipal(Principal.named(principal));
    }

    static GateRecords records(Gate gate) {
        return gate.engine().records();
    }

    static List<String> export(Gate gate) {
        List<String> lines = new ArrayList<>();
        records(gate).ledger().export(lines::add);
        return lines;
    }

    static Map<String, Object> receipt(Gate gate, ToolResult result) {
        return export(gate).stream()
                .map(Json::parseObject)
                .filter(receipt -> "call".equals(receipt.get("kind"))
                        && receipt.get("id").equals(result.meta().get("dev.tollgate/receipt")))
                .findFirst()
                .orElseThrow();
    }

    static String verify(Gate gate, List<String> lines) {
        ChainVerifier verifier =
                new ChainVerifier(List.of(records(gate).ledger().publicKey()));
        lines.forEach(verifier::accept);
        return verifier.finish();
    }

    static String requestId(ToolResult pending) {
        assertThat(pending.error()).contains(ErrorCode.APPROVAL_PENDING);
        return (String) pending.meta().get("dev.tollgate/approval");
    }
}
