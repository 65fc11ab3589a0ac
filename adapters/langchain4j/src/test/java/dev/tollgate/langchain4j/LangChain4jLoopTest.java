package dev.tollgate.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.ImageContent;
import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.MemoryId;
import dev.langchain4j.service.UserMessage;
import dev.langchain4j.service.tool.ToolExecutionErrorHandler;
import dev.tollgate.Budget;
import dev.tollgate.Content;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Approvals;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.json.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A gate's tools, in LangChain4j's own agent loop. */
class LangChain4jLoopTest {
    interface Agent {
        String chat(@MemoryId Object memory, @UserMessage String text);

        String chat(@MemoryId Object memory, @UserMessage String text, InvocationParameters parameters);

        CompletableFuture<String> later(@MemoryId Object memory, @UserMessage String text);
    }

    private final ScriptedLangChain4jModel model = new ScriptedLangChain4jModel();
    private final List<Object> paid = new CopyOnWriteArrayList<>();
    private Gate gate;

    @AfterEach
    void close() {
        gate.close();
    }

    private AiServices<Agent> agent(UnaryOperator<GateBuilder> settings) {
        gate = settings.apply(Gate.builder()
                        .inMemoryStore()
                        .tool(Tool.builder("who")
                                .readOnly(true)
                                .build((arguments, call) -> call.principal().name() + " in " + call.run()))
                        .tool(Tool.builder("pay")
                                .argument("amount", "number", "In euros.")
                                .build((arguments, call) -> {
                                    paid.add(arguments.get("amount").toString());
                                    return "Paid.";
                                })))
                .build();
        GateToolProvider tools = GateToolProvider.of(gate);
        return AiServices.builder(Agent.class)
                .chatModel(model)
                .chatMemoryProvider(id -> MessageWindowChatMemory.withMaxMessages(50))
                .toolProvider(tools)
                .systemMessageTransformer(tools::addInstructions);
    }

    @Test
    void budgetRemindsThenRefusesAndEachMemoryIdHasItsOwn() {
        Agent agent = agent(gate -> gate.budget("who", Budget.of(2))).build();
        model.calls("who", "{}").calls("who", "").calls("who", "null");
        assertThat(agent.chat("first", "Go.")).isEqualTo("done");
        model.calls("who", "{}");
        agent.chat(7, "Go.");
        assertThat(model.read())
                .containsExactly(
                        "local in first\n\nwho: 1/2 calls used, 1 remaining.",
                        "local in first\n\nwho: 2/2 calls used, 0 remaining. This tool's budget is exhausted.",
                        "who: 2/2 calls used, 0 remaining. This tool's budget is exhausted.",
                        "local in 7\n\nwho: 1/2 calls used, 1 remaining.");
        assertThat(model.results)
                .extracting(ToolExecutionResultMessage::isError)
                .containsExactly(false, false, true, false);
    }

    @Test
    void refusalsReachTheModelEvenWhereFailuresEndTheInvocation() {
        Agent agent = agent(gate -> gate.rule(Rule.of(Effect.DENY, "pay")
                                .when("args.amount > 100")
                                .because("Payments stop at 100."))
                        .tool(Tool.builder("broken").build((arguments, call) -> {
                            throw new IllegalStateException("No ledger");
                        })))
                .toolExecutionErrorHandler(ToolExecutionErrorHandler.failInvocation())
                .build();
        model.calls("pay", "{'amount': 101}")
                .calls("pay", "{'amount': 5, 'amount': 500}")
                .calls("pay", "{'amont': 5}")
                .calls("pay", "{'amount': 0.10000000000000000001}")
                .calls("broken", "{}");
        assertThatThrownBy(() -> agent.chat("m", "Go.")).hasMessageContaining("No ledger");
        assertThat(model.read().get(0)).contains("Payments stop at 100.");
        assertThat(model.read().get(1)).contains("cannot be read", "amount", "one JSON object");
        assertThat(model.read().get(2)).contains("It takes: amount.");
        assertThat(paid).containsExactly("0.10000000000000000001");
    }

    @Test
    void failureReachesTheModelByDefaultInAsynchronousServicesToo() {
        Agent agent = agent(gate -> gate.budget("broken", Budget.of(5))
                        .tool(Tool.builder("broken").build((arguments, call) -> {
                            throw new IllegalStateException("No ledger");
                        })))
                .build();
        model.calls("broken", "{}");
        agent.chat("m", "Go.");
        model.calls("broken", "{}").calls("who", "{}");
        assertThat(agent.later("m", "Go.").join()).isEqualTo("done");
        assertThat(model.read().get(0)).contains("No ledger", "1/5 calls used");
        assertThat(model.read().get(1)).contains("No ledger", "2/5 calls used");
        assertThat(model.read().get(2)).isEqualTo("local in m");
        assertThat(model.results)
                .extracting(ToolExecutionResultMessage::isError)
                .containsExactly(true, true, false);
    }

    @Test
    void callWaitsForAnOperatorAndRunsWhenItIsSentAgain() {
        Agent agent = agent(gate -> gate.approval("pay").approvalTimes(Duration.ofMillis(1), Duration.ofHours(1)))
                .build();
        model.calls("pay", "{'amount': 5}").calls("pay", "{'amount': 6}");
        agent.chat("m", "Go.");
        assertThat(model.read()).hasSize(2).allMatch(text -> text.contains("approval"));
        assertThat(paid).isEmpty();

        Approvals approvals = gate.operator().approvals();
        for (Approvals.Request request : approvals.pending()) {
            boolean small = request.arguments().equals(Map.of("amount", 5L));
            approvals.decide(request.id(), small ? new Decision.Approve("ann") : new Decision.Deny("ann", "Too much"));
        }
        model.calls("pay", "{'amount': 5}").calls("pay", "{'amount': 6}");
        agent.chat("m", "Again.");
        assertThat(paid).containsExactly("5");
        assertThat(model.read().get(3)).contains("Too much");
    }

    @Test
    void callerSeesOnlyTheirToolsAndInstructionsAreNoTemplate() {
        Agent agent = agent(gate -> gate.instructions(() -> "Write {{braces}}.")
                        .filter((caller, tool) ->
                                tool.isReadOnly() || caller.roles().contains("payer")))
                .systemMessage("Be brief.")
                .build();
        agent.chat("m", "Go.");
        model.calls("who", "{}");
        Principal ann = new Principal("ann", Set.of("payer"), Map.of());
        agent.chat(
                "m",
                "Go.",
                InvocationParameters.from(Map.of(GateToolProvider.PRINCIPAL, ann, GateToolProvider.RUN, "task")));
        assertThat(model.requests.get(0).toolSpecifications())
                .extracting(ToolSpecification::name)
                .containsExactly("who");
        assertThat(model.requests.get(1).toolSpecifications())
                .extracting(ToolSpecification::name)
                .containsExactlyInAnyOrder("who", "pay");
        assertThat(model.requests.get(0).messages()).contains(SystemMessage.from("Be brief.\n\nWrite {{braces}}."));
        assertThat(model.read()).containsExactly("ann in task");
        assertThatThrownBy(() -> agent.chat("m", "Go.", InvocationParameters.from(GateToolProvider.PRINCIPAL, "ann")))
                .hasMessageContaining("Give a dev.tollgate.Principal");
    }

    @Test
    void memoryIdThatIsNoRunNameStillHasARunOfItsOwn() {
        Agent agent = agent(gate -> gate).build();
        for (String id : List.of("x".repeat(200), "x".repeat(201), "~home", "two\nlines")) {
            model.calls("who", "{}");
            agent.chat(id, "Go.");
        }
        assertThat(model.read())
                .hasSize(4)
                .doesNotHaveDuplicates()
                .allMatch(text -> text.startsWith("local in sha256-"));
    }

    @Test
    void imageIsImageContentAfterTheText() {
        Agent agent = agent(gate -> gate.budget("plot", Budget.of(3))
                        .tool(Tool.builder("plot")
                                .build((arguments, call) -> ToolResult.of(
                                        List.of(new Content.Text("Sales."), new Content.Media("image/png", "AAAA"))))))
                .build();
        model.calls("plot", "{}");
        agent.chat("m", "Go.");
        assertThat(model.results.get(0).contents())
                .containsExactly(
                        TextContent.from("Sales.\n\nplot: 1/3 calls used, 2 remaining."),
                        ImageContent.from("AAAA", "image/png"));
    }

    @Test
    void schemaLosesNoKeywordOnItsWayToTheModel() {
        Map<String, Object> schema = Json.parseObject("""
                {"type": "object", "minProperties": 1, "required": ["n"], "additionalProperties": false,
                 "definitions": {"word": {"type": "string"}},
                 "properties": {"n": {"type": "integer", "minimum": 1}, "any": true,
                                "words": {"type": "array", "items": {"$ref": "#/definitions/word"}}}}""");
        agent(gate -> gate.tool(Tool.builder("odd").inputSchema(schema).build((arguments, call) -> ""))
                        .filter((caller, tool) -> tool.name().equals("odd")))
                .build()
                .chat("m", "Go.");
        ToolSpecification shown = model.requests.get(0).toolSpecifications().get(0);
        assertThat(shown.description()).endsWith("{\"minProperties\":1}");
        assertThat(Json.parseObject(shown.toJson()).get("parameters")).isEqualTo(Json.parse("""
                {"type": "object", "required": ["n"], "additionalProperties": false,
                 "$defs": {"word": {"type": "string"}},
                 "properties": {"n": {"type": "integer", "minimum": 1}, "any": {"allOf": [true]},
                                "words": {"type": "array", "items": {"$ref": "#/$defs/word"}}}}"""));
    }
}
