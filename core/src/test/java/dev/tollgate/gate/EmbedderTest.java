package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.CallListener;
import dev.tollgate.ConfigException;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What an application with screens of its own can do through the public API alone. */
class EmbedderTest extends GateFixture {
    @Override
    GateBuilder store(GateBuilder builder) {
        return builder;
    }

    @Test
    void listenerHearsOfEveryCallAndRefusal() {
        Gate gate = gate(builder -> builder.budget("echo", Budget.of(1)).rule(Rule.of(Effect.DENY, "pay")));
        List<String> heard = new ArrayList<>();
        ToolContext.Registration listening = gate.listen(
                outcome -> heard.add(outcome.call().tool() + " " + outcome.code() + (outcome.toolFound() ? "" : "?")
                        + outcome.call().parentId().map(id -> " nested").orElse("")));
        gate.call("script", Map.of("tools", List.of("echo")));
        gate.call(echo("again"));
        gate.call(pay(1));
        gate.call("pay", Map.of());
        gate.call("nothing", Map.of());
        gate.close();
        gate.call(echo("late"));
        listening.close();
        gate.call(echo("unheard"));
        assertThat(heard)
                .containsExactly(
                        "echo ok nested",
                        "script ok",
                        "echo budget_exhausted",
                        "pay denied",
                        "pay invalid_arguments",
                        "nothing unknown_tool?",
                        "echo unavailable?");
    }

    @Test
    void listenerCanNeitherChangeNorBreakACall() {
        Gate gate = gate(builder -> builder);
        List<String> heard = new ArrayList<>();
        gate.listen(new CallListener() {
            @Override
            public void started(ToolCall call, Map<String, String> traceContext) {
                call.arguments().put("text", "changed");
            }

            @Override
            public void finished(Outcome outcome) {
                throw new AssertionError("broken");
            }
        });
        gate.listen(outcome -> heard.add(outcome.result().text()));
        assertThat(gate.call(echo("as sent")).text()).isEqualTo("as sent");
        assertThat(heard).containsExactly("as sent");
    }

    @Test
    void anotherProcessDecidesResetsAndAuditsWithoutAnyToolset() throws IOException {
        Gate gate = gate(builder -> builder.approval("pay").budget("pay", Budget.of(3)));
        ToolCall call = pay(5).withRun("march");
        String id = requestId(gate.call(call));
        try (Operator operator = Gate.builder().home(home).clock(clock).buildOperator()) {
            Approvals.Request request = operator.approvals().pending().get(0);
            assertThat(List.of(request.id(), request.tool(), request.arguments()))
                    .containsExactly(id, "pay", Map.of("amount", 5L));
            operator.approvals().decide(id, new Decision.Approve("olga"), "Expected");
            assertThat(gate.call(call).isError()).isFalse();

            assertThat(operator.budgets().counts("pay", "", "march"))
                    .extracting(Budgets.Count::used)
                    .containsExactly(1L);
            assertThat(operator.budgets().reset("pay", "", "")).isEqualTo(1);
            assertThat(operator.runs().get("", "march").calls(9))
                    .extracting(receipt -> receipt.get("outcome"))
                    .containsExactly("ok", "approved", "approval_pending");
            assertThat(operator.receipts().latest(Receipts.Filter.ALL.outcome("approved"), 9))
                    .extracting(receipt -> receipt.get("reason"))
                    .containsExactly("Expected");

            List<String> lines = new ArrayList<>();
            operator.receipts().export(lines::add);
            Path export = Files.write(home.resolve("all.jsonl"), lines);
            List<Path> key = List.of(Files.writeString(
                    home.resolve("public.pem"), operator.receipts().publicKey()));
            assertThat(Receipts.verifyExport(export, key, null).holds()).isTrue();
            Files.writeString(export, Files.readString(export).replace("Expected", "Forged"));
            assertThat(Receipts.verifyExport(export, key, null).holds()).isFalse();
        }
    }

    @Test
    void reconfiguringIsAllOrNothing() {
        Gate gate = gate(builder -> builder.rule(Rule.of(Effect.DENY, "pay")));
        assertThatThrownBy(() -> gate.reconfigure(Gate.builder().roles("pya", "payer")))
                .isInstanceOf(ConfigException.class);
        assertThat(gate.call(pay(1)).error()).contains(ErrorCode.DENIED);
        gate.reconfigure(Gate.builder().roles("echo", "reader"));
        assertThat(gate.call(pay(1)).isError()).isFalse();
        assertThat(gate.published().get("echo").roles()).containsExactly("reader");
        assertThat(gate.call(echo("x")).error()).contains(ErrorCode.UNKNOWN_TOOL);
    }
}
