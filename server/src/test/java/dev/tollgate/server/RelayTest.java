package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.mcp.McpToolset;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One gate behind another, through the Java builder. The real servers are in the acceptance tests. */
class RelayTest {
    private static final String TOKEN = "the-token-of-the-inner-gate";

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @AfterEach
    void close() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }

    private Gate build(GateBuilder builder) {
        Gate gate = builder.inMemoryStore().build();
        opened.push(gate);
        return gate;
    }

    private McpToolset inner() {
        Gate gate = build(Gate.builder()
                .tool(Tool.builder("card").readOnly(true).build((arguments, call) -> Map.of("number", "4111")))
                .tool(Tool.builder("who")
                        .build((arguments, call) -> call.principal().name()))
                .structuredContent("card"));
        TollgateServer server = TollgateServer.http(gate).port(0).token(TOKEN).start();
        opened.push(server);
        return McpToolset.url(server.endpoint().toString()).allowedTools("*").startTimeout(Duration.ofMinutes(2));
    }

    @Test
    void toolsAreRenamedRedescribedAndDisabled() {
        Gate gate = build(Gate.builder()
                .toolset(
                        "inner",
                        "in_",
                        Map.of("card", "my_card"),
                        inner().header("Authorization", "Bearer " + TOKEN).build())
                .description("my_card", "Mine.")
                .enabled("in_who", false));
        assertThat(gate.tools())
                .extracting(tool -> tool.name() + " " + tool.description())
                .containsExactly("my_card Mine.");
        assertThat(gate.call("my_card", Map.of()).value()).isEqualTo(Map.of("result", Map.of("number", "4111")));
        assertThat(gate.call("in_who", Map.of()).error()).contains(ErrorCode.UNKNOWN_TOOL);
        assertThatThrownBy(() ->
                        build(Gate.builder().toolset("time", "", Map.of("get_tiem", "now"), context -> List.of())))
                .hasMessageContaining("no tool \"get_tiem\" to rename");
    }

    @Test
    void structuredContentDoesNotSlipPastAnInterceptorThatReplacesTheText() {
        Gate gate = build(Gate.builder()
                .toolset(inner().header("Authorization", "Bearer " + TOKEN).build())
                .interceptor((call, next) -> next.proceed(call).withContent(List.of(new Content.Text("withheld")))));
        ToolResult result = gate.call("card", Map.of());
        assertThat(result.value()).isEqualTo("withheld");
        assertThat(result.meta().toString()).doesNotContain("4111");
    }

    @Test
    void refusedCredentialIsNamedByTheCheck() {
        Gate gate = build(Gate.builder().toolset("inner", "", inner().build()));
        assertThat(gate.tools()).isEmpty();
        assertThatThrownBy(gate.checks().get("toolset inner")::call).hasMessageContaining("401. Check the credential");
    }
}
