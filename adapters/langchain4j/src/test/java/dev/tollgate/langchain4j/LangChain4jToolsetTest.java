package dev.tollgate.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.langchain4j.agent.tool.P;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolMemoryId;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.image.Image;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.exception.ToolErrorVisibleToLlm;
import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.MemoryId;
import dev.langchain4j.service.UserMessage;
import dev.langchain4j.service.tool.AiServiceTool;
import dev.tollgate.Budget;
import dev.tollgate.ConfigException;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.ToolCall;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** LangChain4j's own tools, behind a gate. */
class LangChain4jToolsetTest {
    interface Clerk {
        String chat(@MemoryId Object memory, @UserMessage String text, InvocationParameters parameters);
    }

    enum Size {
        SMALL,
        LARGE
    }

    record Line(String item, Size size, int count) {}

    record Shelf(String name, List<Shelf> below) {}

    static class Store {
        final List<Integer> refunds = new ArrayList<>();

        @Tool("Counts an item.")
        int stock(@P("Its name.") String item, @P(value = "Where.", defaultValue = "north") String depot) {
            return item.length() + depot.length();
        }

        @Tool
        CompletableFuture<List<Line>> order(List<Line> lines) {
            return CompletableFuture.completedFuture(lines);
        }

        @Tool
        Shelf shelve(Shelf shelf) {
            return shelf;
        }

        @Tool
        void refund(int amount) {
            refunds.add(amount);
        }

        @Tool
        Image photo() {
            return Image.builder().base64Data("AAAA").mimeType("image/png").build();
        }

        @Tool
        String context(@ToolMemoryId Object memory, InvocationParameters parameters) {
            return memory.getClass().getSimpleName() + " " + memory + " " + parameters.get("tenant");
        }

        @Tool
        String closed() {
            throw ToolErrorVisibleToLlm.from("Come back on Monday.", new IllegalStateException("Rota 7"));
        }

        @Tool
        String broken() {
            throw new IllegalStateException("No ledger");
        }
    }

    private final Store store = new Store();

    private GateBuilder gate() {
        return Gate.builder()
                .inMemoryStore()
                .toolset(LangChain4jToolset.of(store).readOnly("stock"));
    }

    private static ScriptedLangChain4jModel chat(
            ScriptedLangChain4jModel model, UnaryOperator<AiServices<Clerk>> tools) {
        tools.apply(AiServices.builder(Clerk.class)
                        .chatModel(model)
                        .chatMemoryProvider(id -> MessageWindowChatMemory.withMaxMessages(50)))
                .build()
                .chat(42, "Go.", InvocationParameters.from("tenant", "acme"));
        return model;
    }

    private static ScriptedLangChain4jModel everyKindOfCall() {
        return new ScriptedLangChain4jModel()
                .calls("stock", "{'item': 'tea'}")
                .calls("stock", "{'item': 'tea', 'depot': null}")
                .calls("order", "{'lines': [{'item': 'thé', 'size': 'LARGE', 'count': 2}]}")
                .calls("shelve", "{'shelf': {'name': 'a', 'below': [{'name': 'b', 'below': []}]}}")
                .calls("refund", "{'amount': '5'}")
                .calls("photo", "{}")
                .calls("context", "{}")
                .calls("closed", "{}");
    }

    @Test
    void modelReadsTheSameAsWithoutAGate() {
        try (Gate gate = gate().build()) {
            ScriptedLangChain4jModel direct = chat(everyKindOfCall(), service -> service.tools(store));
            ScriptedLangChain4jModel gated =
                    chat(everyKindOfCall(), service -> service.toolProvider(GateToolProvider.of(gate)));
            assertThat(gated.results).hasSize(8).isEqualTo(direct.results);
            assertThat(gated.results.get(6).text()).isEqualTo("Integer 42 acme");
            assertThat(gated.requests.get(0).toolSpecifications())
                    .filteredOn(tool -> !tool.parameters().properties().isEmpty())
                    .hasSize(4)
                    .allSatisfy(tool -> assertThat(direct.requests.get(0).toolSpecifications())
                            .anyMatch(own -> own.name().equals(tool.name())
                                    && own.parameters()
                                            .properties()
                                            .equals(tool.parameters().properties())
                                    && own.parameters()
                                            .definitions()
                                            .equals(tool.parameters().definitions())
                                    && own.parameters()
                                            .required()
                                            .equals(tool.parameters().required())));
        }
    }

    @Test
    void budgetsRulesAndApprovalsHoldForAnnotatedMethods() {
        try (Gate gate = gate().budget("stock", Budget.of(1))
                .rule(Rule.of(Effect.DENY, "refund").when("args.amount > 100").because("Refunds stop at 100."))
                .rule(Rule.of(Effect.APPROVAL, "*").when("writes"))
                .approvalHandler((call, reason) ->
                        Optional.of(new Decision.ApproveChanged(call.principal().name(), Map.of("amount", 20))))
                .build()) {
            ScriptedLangChain4jModel model = new ScriptedLangChain4jModel()
                    .calls("stock", "{'item': 'tea', 'depo': 'south'}")
                    .calls("stock", "{'item': 'tea'}")
                    .calls("stock", "{'item': 'tea'}")
                    .calls("refund", "{'amount': 101}")
                    .calls("refund", "{'amount': 50}");
            chat(model, service -> service.toolProvider(GateToolProvider.of(gate)));
            assertThat(model.read().get(0)).contains("It takes: item, depot.");
            assertThat(model.read().get(1)).startsWith("8\n\nstock: 1/1 calls used");
            assertThat(model.read().get(2)).startsWith("stock: 1/1 calls used");
            assertThat(model.read().get(3)).contains("Refunds stop at 100.");
            assertThat(model.results)
                    .extracting(ToolExecutionResultMessage::isError)
                    .containsExactly(true, false, true, true, false);
            assertThat(store.refunds).containsExactly(20);
        }
    }

    @Test
    void otherCallersGetTheGatesResultsAndCannotChooseAMemoryId() {
        AiServiceTool echo = AiServiceTool.builder()
                .toolSpecification(ToolSpecification.builder().name("echo").build())
                .toolExecutor((request, memory) -> request.arguments())
                .build();
        try (Gate gate = gate().toolset(LangChain4jToolset.of(echo))
                .ensure("stock", "result < 9", "Too many.")
                .build()) {
            assertThat(gate.call(ToolCall.of("context", Map.of())
                                    .withPrincipal(Principal.named("bob"))
                                    .withRun("ann"))
                            .text())
                    .isEqualTo("String bob/ann null");
            assertThat(gate.call("echo", Map.of("a", 1)).text()).isEqualTo("{\"a\":1}");
            assertThat(gate.call("stock", Map.of("item", "tea")).value()).isEqualTo(8L);
            assertThat(gate.call("stock", Map.of("item", "coffee")).error()).contains(ErrorCode.RESULT_WITHHELD);
            assertThat(gate.call("refund", Map.of("amount", 1L << 40)).error()).contains(ErrorCode.INVALID_ARGUMENTS);
            assertThat(gate.call("broken", Map.of()).text()).contains("IllegalStateException: No ledger");
        }
    }

    @Test
    void contextAlsoReachesAToolThatAnotherCalls() {
        try (Gate gate = gate().tool(dev.tollgate.Tool.builder("script")
                        .build((arguments, call) -> call.callTool("context", Map.of())))
                .build()) {
            ScriptedLangChain4jModel model = new ScriptedLangChain4jModel().calls("script", "{}");
            chat(model, service -> service.toolProvider(GateToolProvider.of(gate)));
            assertThat(model.read()).containsExactly("Integer 42 acme");
        }
    }

    @Test
    void mistakesAreNamedAtOnce() {
        assertThatThrownBy(() -> LangChain4jToolset.of("text"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("@Tool");
        assertThatThrownBy(() -> LangChain4jToolset.of(store).readOnly("stok"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("stock");
    }
}
