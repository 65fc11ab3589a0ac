package dev.tollgate.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Budget;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Approvals;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.gate.Receipts;
import dev.tollgate.internal.json.Json;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server is a process of its own, which answers each call with the arguments that it got. */
class RelayedArgumentsTest {
    private static final String TOOLS = """
            [{"name": "update", "inputSchema": {"type": "object", "required": ["id"], "properties": {
               "id": {"type": "string"},
               "archived": {"type": "boolean", "default": true},
               "copies": {"type": "integer", "default": 4},
               "icon": {"type": "object"},
               "parts": {"type": "array", "items": {"type": "object", "properties": {
                 "colour": {"type": "string", "default": "red"}, "link": {"type": "string"}}}}}}},
             {"name": "odd", "inputSchema": {"type": "object", "properties": {
               "size": {"type": "integer", "default": "large"}}}},
             {"name": "page", "inputSchema": {"type": "object", "required": ["size"], "properties": {
               "size": {"type": "integer", "default": 10}}}}]""";

    @TempDir
    Path folder;

    private Gate gate;

    private void open(UnaryOperator<GateBuilder> settings) throws IOException {
        Files.writeString(folder.resolve("tools.json"), TOOLS);
        Path server = Needs.projectRoot().resolve("acceptance/upstreams/unruly.js");
        gate = settings.apply(Gate.builder()
                        .home(folder)
                        .inMemoryStore()
                        .approvalTimes(Duration.ZERO, Duration.ofHours(1))
                        .toolset(McpToolset.command(
                                        Needs.program("node").toString(), server.toString(), folder.toString())
                                .allowedTools("*")
                                .startTimeout(Duration.ofMinutes(2))
                                .build()))
                .build();
    }

    @AfterEach
    void close() {
        if (gate != null) {
            gate.close();
        }
    }

    private static Map<String, Object> json(String singleQuoted) {
        return Json.parseObject(singleQuoted.replace('\'', '"'));
    }

    private ToolResult update(String arguments) {
        return gate.call("update", json(arguments));
    }

    private Map<String, Object> lastReceipt() {
        return gate.operator()
                .receipts()
                .latest(Receipts.Filter.ALL.outcome("ok"), 1)
                .get(0);
    }

    @Test
    void serverAndRecordsGetNoDefaultAndEveryNull() throws IOException {
        open(builder -> builder.keepResults());
        String sent = "{'id':'b','icon':null,'copies':null,'parts':[{'link':null},{}]}";

        assertThat(Json.parseObject(update(sent).text())).isEqualTo(json(sent));
        assertThat(lastReceipt()).containsEntry("arguments", json(sent)).doesNotContainKey("requested");
        assertThat(gate.call("list_run_calls", Map.of()).text())
                .contains("icon")
                .doesNotContain("archived", "colour");
    }

    @Test
    void leavingAnArgumentOutOrSendingNullDoesNotGetRoundARule() throws IOException {
        open(builder -> builder.rule(
                        Rule.of(Effect.DENY, "update").when("args.archived").because("No archiving."))
                .rule(Rule.of(Effect.DENY, "update").when("has(args.icon)").because("Leave the icon."))
                .rule(Rule.of(Effect.DENY, "page")
                        .when(call -> call.arguments().get("size").equals(10L))
                        .because("Not ten.")));

        assertThat(update("{'id':'b'}").text()).contains("No archiving.");
        assertThat(update("{'id':'b','archived':null}").text()).contains("No archiving.");
        assertThat(update("{'id':'b','archived':false,'icon':null}").text()).contains("Leave the icon.");
        assertThat(gate.call("page", Map.of()).text()).contains("Not ten.");
        assertThat(update("{'id':'b','archived':false}").text()).isEqualTo("{\"id\":\"b\",\"archived\":false}");
    }

    @Test
    void costCountsADefaultThatIsNotSent() throws IOException {
        open(builder -> builder.budget("update", Budget.of(6).cost("args.copies")));

        assertThat(update("{'id':'b'}").text()).isEqualTo("{\"id\":\"b\"}");
        assertThat(update("{'id':'b'}").text()).contains("this call costs 4, but only 2 of 6 remains");
    }

    @Test
    void correctedTypeIsInTheReceiptAndTheCallCanBeReplayed() throws IOException {
        open(builder -> builder);

        assertThat(update("{'id':'b','copies':'5'}").text()).isEqualTo("{\"id\":\"b\",\"copies\":5}");
        assertThat(lastReceipt())
                .containsEntry("arguments", json("{'id':'b','copies':5}"))
                .containsEntry("requested", json("{'id':'b','copies':'5'}"));
        List<Map<String, Object>> findings = new ArrayList<>();
        gate.replay(Instant.EPOCH, findings::add);
        assertThat(findings)
                .singleElement()
                .satisfies(finding -> assertThat(finding).containsEntry("now", "allow"));
    }

    @Test
    void approvalCoversOnlyWhatTheApproverSaw() throws IOException {
        open(builder -> builder.approval("update"));
        update("{'id':'b'}");
        Approvals.Request request = gate.operator().approvals().pending().get(0);
        assertThat(request.arguments()).isEqualTo(json("{'id':'b'}"));
        gate.operator().approvals().decide(request.id(), new Decision.Approve("ann"), "");

        assertThat(update("{'id':'b','archived':true}").error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(update("{'id':'b','icon':null}").error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(update("{'id':'b'}").text()).isEqualTo("{\"id\":\"b\"}");
    }

    @Test
    void defaultsAreTheServersAffairButAWrongValueIsStillRefused() throws IOException {
        open(builder -> builder);

        assertThat(gate.call("odd", Map.of()).text()).isEqualTo("{}");
        assertThat(gate.call("page", Map.of()).text()).isEqualTo("{}");
        assertThat(update("{'id':null}").text()).contains("\"id\": null found, string expected");
        assertThat(update("{'id':'b','icon':null,'copies':true}").text())
                .contains("\"copies\": boolean found")
                .doesNotContain("\"icon\":");
    }
}
