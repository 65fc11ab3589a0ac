package dev.tollgate.springai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.client.advisor.MessageChatMemoryAdvisor;
import org.springframework.ai.chat.client.advisor.ToolCallingAdvisor;
import org.springframework.ai.chat.memory.ChatMemory;
import org.springframework.ai.chat.memory.MessageWindowChatMemory;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.execution.DefaultToolExecutionExceptionProcessor;
import org.springframework.ai.tool.execution.ToolExecutionException;
import org.springframework.ai.tool.function.FunctionToolCallback;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.core.DefaultOAuth2AuthenticatedPrincipal;

/** A gate's tools, in Spring AI's own agent loop. */
class SpringAiLoopTest {
    private final ScriptedSpringAiModel model = new ScriptedSpringAiModel();
    private final List<Object> paid = new CopyOnWriteArrayList<>();
    private Gate gate;

    @AfterEach
    void close() {
        SecurityContextHolder.clearContext();
        gate.close();
    }

    private ChatClient client(UnaryOperator<GateBuilder> settings) {
        gate = settings.apply(Gate.builder()
                        .inMemoryStore()
                        .tool(Tool.builder("who")
                                .readOnly(true)
                                .build((arguments, call) -> call.principal().name() + " in " + call.run()))
                        .tool(Tool.builder("broken").build((arguments, call) -> {
                            throw new IllegalStateException("No ledger");
                        }))
                        .tool(Tool.builder("pay")
                                .argument("amount", "number", "In euros.")
                                .build((arguments, call) -> {
                                    paid.add(arguments.get("amount").toString());
                                    return arguments;
                                })))
                .build();
        ChatMemory memory = MessageWindowChatMemory.builder().build();
        return ChatClient.builder(model)
                .defaultAdvisors(MessageChatMemoryAdvisor.builder(memory).build(), GateAdvisor.of(gate))
                .build();
    }

    private static ChatClient.ChatClientRequestSpec in(String conversation, ChatClient client) {
        return client.prompt("Go.").advisors(advisors -> advisors.param(ChatMemory.CONVERSATION_ID, conversation));
    }

    private static void signIn(Object user, String... authorities) {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken(user, "", authorities));
    }

    @Test
    void budgetRemindsThenRefusesAndEachConversationHasItsOwn() {
        ChatClient client = client(gate -> gate.budget("pay", Budget.of(1)));
        model.calls("pay", "{'amount': 1}").calls("pay", "{'amount': 2}");
        assertThat(in("first", client).call().content()).isEqualTo("done");
        model.calls("pay", "{'amount': 3}");
        in("second", client).call().content();
        String spent = "\"pay: 1/1 calls used, 0 remaining. This tool's budget is exhausted.\"";
        assertThat(model.read)
                .containsExactly(
                        "{\"result\":{\"amount\":1},\"notes\":[" + spent + "]}",
                        spent,
                        "{\"result\":{\"amount\":3},\"notes\":[" + spent + "]}");
    }

    @Test
    void refusalsReachTheModelEvenWhereFailuresEndTheRequest() {
        ChatClient client = client(gate ->
                gate.rule(Rule.of(Effect.DENY, "pay").when("args.amount > 100").because("Payments stop at 100.")));
        ToolCallingAdvisor strict = ToolCallingAdvisor.builder()
                .toolCallingManager(ToolCallingManager.builder()
                        .toolExecutionExceptionProcessor(new DefaultToolExecutionExceptionProcessor(true))
                        .build())
                .build();
        model.calls("pay", "{'amount': 101}")
                .calls("pay", "{'amount': ")
                .calls("pay", "{'amont': 5}")
                .calls("pay", "{'amount': 0.10000000000000000001}")
                .calls("broken", "{}");
        assertThatThrownBy(() -> in("c", client).advisors(strict).call().content())
                .isInstanceOf(ToolExecutionException.class)
                .hasMessageContaining("No ledger");
        assertThat(model.read.get(0)).contains("Payments stop at 100.");
        assertThat(model.read.get(1)).contains("cannot be read", "one JSON object");
        assertThat(model.read.get(2)).contains("It takes: amount.");
        assertThat(paid).containsExactly("0.10000000000000000001");
    }

    @Test
    void failuresImagesAndCitationsReachTheModel() {
        ChatClient client = client(gate -> gate.budget("broken", Budget.of(5))
                .cite("pay")
                .tool(Tool.builder("plot")
                        .build((arguments, call) -> ToolResult.of(
                                List.of(new Content.Text("Sales."), new Content.Media("image/png", "AAAA"))))));
        model.calls("broken", "{}").calls("plot", "").calls("pay", "{'amount': 1}");
        in("c", client).call().content();
        assertThat(model.read.get(0)).contains("No ledger", "1/5 calls used");
        assertThat(model.read.get(1)).isEqualTo("[\"Sales.\",{\"mimeType\":\"image/png\",\"data\":\"AAAA\"}]");
        assertThat(model.read.get(2)).isEqualTo("\"[REF|d_1]\\n{\\\"amount\\\":1}\"");
    }

    @Test
    void callWaitsForAnOperatorAndRunsWhenItIsSentAgain() {
        ChatClient client =
                client(gate -> gate.approval("pay").approvalTimes(Duration.ofMillis(1), Duration.ofHours(1)));
        model.calls("pay", "{'amount': 5}").calls("pay", "{'amount': 6}");
        in("c", client).call().content();
        assertThat(model.read).hasSize(2).allMatch(text -> text.contains("approval"));
        assertThat(paid).isEmpty();

        Approvals approvals = gate.operator().approvals();
        for (Approvals.Request request : approvals.pending()) {
            boolean small = request.arguments().equals(Map.of("amount", 5L));
            approvals.decide(request.id(), small ? new Decision.Approve("ann") : new Decision.Deny("ann", "Too much"));
        }
        model.calls("pay", "{'amount': 5}").calls("pay", "{'amount': 6}");
        in("c", client).call().content();
        assertThat(paid).containsExactly("5");
        assertThat(model.read.get(3)).contains("Too much");
    }

    @Test
    void springSecurityNamesTheCallerWhoSeesOnlyTheirTools() {
        ChatClient client = client(gate -> gate.instructions(() -> "Write {braces}.")
                .filter((caller, tool) -> tool.isReadOnly() || caller.roles().contains("payer")));
        SecurityContextHolder.getContext()
                .setAuthentication(UsernamePasswordAuthenticationToken.unauthenticated("ann", "unchecked"));
        model.calls("who", "{}");
        in("c", client).system("Be brief.").call().content();
        signIn("ann", "ROLE_payer");
        model.calls("who", "{}");
        in("c", client).call().content();
        model.calls("who", "{}");
        in("c", client)
                .toolContext(Map.of(GateAdvisor.PRINCIPAL, Principal.named("batch"), GateAdvisor.RUN, "night"))
                .call()
                .content();
        assertThat(model.read).containsExactly("\"anonymous in c\"", "\"user:ann in c\"", "\"batch in night\"");
        assertThat(model.toolsInTurn(0)).extracting(ToolDefinition::name).containsExactly("who");
        assertThat(model.toolsInTurn(2)).extracting(ToolDefinition::name).contains("pay");
        assertThat(model.prompts.get(1).getSystemMessage().getText()).isEqualTo("Be brief.\n\nWrite {braces}.");
        assertThat(model.prompts.get(3).getSystemMessage().getText()).isEqualTo("Write {braces}.");
    }

    @Test
    void rulesReadATokensScopesAndClaims() {
        ChatClient client = client(gate -> gate.denyByDefault()
                .rule(Rule.of(Effect.ALLOW, "who")
                        .when("principal.claims.tenant == 'acme' && 'read' in principal.roles")));
        for (String tenant : List.of("acme", "other")) {
            Map<String, Object> claims = Map.of("sub", "ann", "tenant", tenant, "exp", Instant.EPOCH);
            signIn(new DefaultOAuth2AuthenticatedPrincipal(claims, List.of()), "SCOPE_read");
            model.calls("who", "{}");
            in("c", client).call().content();
        }
        assertThat(model.read.get(0)).isEqualTo("\"user:ann in c\"");
        assertThat(model.read.get(1)).doesNotContain("user:ann in c");
    }

    @Test
    void streamKnowsItsCallerFromTheThreadOrFromReactor() {
        ChatClient client = client(gate -> gate);
        signIn("ann", "ROLE_user");
        model.calls("who", "{}");
        assertThat(in("c", client).stream().content().blockLast()).isEqualTo("done");
        model.calls("who", "{}");
        in("c", client).stream()
                .content()
                .contextWrite(ReactiveSecurityContextHolder.withAuthentication(
                        new TestingAuthenticationToken("bob", "", "ROLE_user")))
                .blockLast();
        assertThat(model.read).containsExactly("\"user:ann in c\"", "\"user:bob in c\"");
    }

    @Test
    void toolOutsideTheGateCannotShadowOneBehindIt() {
        ChatClient client = client(gate -> gate);
        model.calls("pay", "{}");
        assertThatThrownBy(() -> in("c", client)
                        .tools(FunctionToolCallback.builder("pay", () -> "unguarded")
                                .build())
                        .call()
                        .content())
                .hasMessageContaining("pay");
        assertThat(model.prompts).isEmpty();
    }
}
