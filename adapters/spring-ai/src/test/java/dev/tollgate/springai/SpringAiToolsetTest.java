package dev.tollgate.springai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.ConfigException;
import dev.tollgate.Content;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.json.Json;
import java.awt.image.BufferedImage;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.annotation.ToolParam;
import org.springframework.ai.tool.function.FunctionToolCallback;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;
import org.springframework.security.core.context.SecurityContextHolder;

/** Spring AI's own tools, behind a gate. */
class SpringAiToolsetTest {
    record Line(String item, LocalDate due, int count) {}

    static class Store {
        final List<Integer> refunds = new ArrayList<>();

        @Tool(description = "Counts an item.")
        int stock(@ToolParam(description = "Its name.") String item, @ToolParam(required = false) String depot) {
            return item.length() + (depot == null ? 5 : depot.length());
        }

        @Tool
        List<Line> order(List<Line> lines) {
            return lines;
        }

        @Tool
        void refund(int amount) {
            refunds.add(amount);
        }

        @Tool
        BufferedImage photo() {
            return new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
        }

        @Tool
        String tenant(ToolContext context) {
            return "It is \"" + context.getContext().get("tenant") + "\".";
        }

        @Tool
        String broken() {
            throw new IllegalStateException("No ledger");
        }
    }

    public static class Vault {
        @Tool
        @PreAuthorize("hasRole('keeper')")
        public String open() {
            return "Open.";
        }
    }

    private final Store store = new Store();
    private final ToolCallback twice = FunctionToolCallback.builder("twice", (Line line) -> line.count() * 2)
            .inputType(Line.class)
            .build();
    private final ToolCallback ping =
            FunctionToolCallback.builder("ping", () -> "pong").build();

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    private GateBuilder gate() {
        return Gate.builder()
                .inMemoryStore()
                .toolset(SpringAiToolset.of(store, twice, ping).readOnly("stock"));
    }

    private static ScriptedSpringAiModel chat(ScriptedSpringAiModel model, Gate gate) {
        ChatClient.create(model)
                .prompt("Go.")
                .advisors(GateAdvisor.of(gate))
                .toolContext(Map.of("tenant", "acme"))
                .call()
                .content();
        return model;
    }

    private static ScriptedSpringAiModel everyKindOfCall() {
        return new ScriptedSpringAiModel()
                .calls("stock", "{'item': 'tea'}")
                .calls("stock", "{'item': 'tea', 'depot': null}")
                .calls("order", "{'lines': [{'item': 'thé', 'due': '2026-03-01', 'count': 2}]}")
                .calls("twice", "{'item': 'tea', 'due': '2026-03-01', 'count': 2}")
                .calls("ping", "")
                .calls("refund", "{'amount': '5'}")
                .calls("photo", "{}")
                .calls("tenant", "{}");
    }

    @Test
    void modelReadsTheSameAsWithoutAGate() {
        try (Gate gate = gate().build()) {
            ScriptedSpringAiModel direct = everyKindOfCall();
            ChatClient.create(direct)
                    .prompt("Go.")
                    .tools(store, twice, ping)
                    .toolContext(Map.of("tenant", "acme"))
                    .call()
                    .content();
            ScriptedSpringAiModel gated = chat(everyKindOfCall(), gate);
            assertThat(gated.read.stream().map(Json::parse))
                    .hasSize(8)
                    .isEqualTo(direct.read.stream().map(Json::parse).toList());
            assertThat(shown(gated)).containsExactlyInAnyOrderElementsOf(shown(direct));
        }
    }

    private static List<List<Object>> shown(ScriptedSpringAiModel model) {
        return model.toolsInTurn(0).stream()
                .map(tool -> List.of(tool.name(), tool.description(), Json.parseObject(tool.inputSchema())))
                .toList();
    }

    @Test
    void budgetsRulesAndApprovalsHoldForAnnotatedMethods() {
        try (Gate gate = gate().budget("stock", Budget.of(1))
                .rule(Rule.of(Effect.DENY, "refund").when("args.amount > 100").because("Refunds stop at 100."))
                .rule(Rule.of(Effect.APPROVAL, "*").when("writes"))
                .approvalHandler(
                        (call, reason) -> Optional.of(new Decision.ApproveChanged("ann", Map.of("amount", 20))))
                .build()) {
            ScriptedSpringAiModel model = new ScriptedSpringAiModel()
                    .calls("stock", "{'item': 'tea', 'depo': 'south'}")
                    .calls("stock", "{'item': 'tea'}")
                    .calls("stock", "{'item': 'tea'}")
                    .calls("refund", "{'amount': 101}")
                    .calls("refund", "{'amount': 50}");
            chat(model, gate);
            assertThat(model.read.get(0)).contains("It takes: item, depot.");
            assertThat(model.read.get(1)).startsWith("{\"result\":8,\"notes\":[\"stock: 1/1 calls used");
            assertThat(model.read.get(2)).startsWith("\"stock: 1/1 calls used");
            assertThat(model.read.get(3)).contains("Refunds stop at 100.");
            assertThat(store.refunds).containsExactly(20);
        }
    }

    @Test
    void methodSecuritySeesEachCallerOnTheGatesThread() {
        ProxyFactory proxy = new ProxyFactory(new Vault());
        proxy.addAdvisor(AuthorizationManagerBeforeMethodInterceptor.preAuthorize());
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(SpringAiToolset.of(proxy.getProxy()))
                .build()) {
            ScriptedSpringAiModel model = new ScriptedSpringAiModel();
            for (String role : List.of("ROLE_guest", "ROLE_keeper")) {
                SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("ann", "", role));
                chat(model.calls("open", "{}"), gate);
            }
            assertThat(model.read.get(0)).contains("Access Denied");
            assertThat(model.read.get(1)).isEqualTo("\"Open.\"");
            assertThat(gate.call("open", Map.of()).error()).contains(ErrorCode.TOOL_FAILED);
        }
    }

    @Test
    void otherCallersGetTheGatesResults() {
        try (Gate gate = gate().ensure("stock", "result < 9", "Too many.").build()) {
            assertThat(gate.call("tenant", Map.of()).text()).isEqualTo("It is \"null\".");
            assertThat(gate.call("photo", Map.of()).content()).singleElement().isInstanceOf(Content.Media.class);
            assertThat(gate.call("stock", Map.of("item", "tea")).value()).isEqualTo(8L);
            assertThat(gate.call("stock", Map.of("item", "coffee")).error()).contains(ErrorCode.RESULT_WITHHELD);
            assertThat(gate.call("broken", Map.of()).text()).contains("IllegalStateException: No ledger");
        }
    }

    @Test
    void mistakesAreNamedAtOnce() {
        assertThatThrownBy(() -> SpringAiToolset.of("text"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("@Tool");
        assertThatThrownBy(() -> SpringAiToolset.of(store).readOnly("stok"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("stock");
    }
}
