package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tollgate.Budget;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.Rule;
import dev.tollgate.gate.Receipts;
import dev.tollgate.internal.argument.SchemaValidator;
import dev.tollgate.internal.json.Json;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.ServerFixture;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What holds on every transport, in both eras of the protocol. */
abstract class TransportContract extends ServerFixture {
    private static final Map<String, Object> FORMS = Map.of("elicitation", Map.of());

    abstract Client connect();

    /** A stateless server forgets an older client's log level and capabilities after each request. */
    boolean remembersTheClient() {
        return true;
    }

    @Test
    void openingGivesCapabilitiesAndInstructions() {
        builder.instructions(() -> "Be brief.");
        assertThat(connect().open(Map.of()))
                .containsEntry("instructions", "Be brief.")
                .containsEntry(
                        "capabilities",
                        Map.of(
                                "tools",
                                remembersTheClient() ? Map.of("listChanged", true) : Map.of(),
                                "logging",
                                Map.of()));
    }

    @Test
    void toolsAreListedInOrderWithTrueAnnotations() {
        Client client = connect().opened();
        assertThat(client.toolNames()).containsExactly("echo", "pay", "who", "nest", "chatty", "noisy", "hold");
        assertThat(Json.write(Json.asList(client.result(client.request("tools/list", Map.of()))
                                .get("tools"))
                        .get(1)))
                .contains("\"readOnlyHint\":false,\"destructiveHint\":true")
                .doesNotContain("outputSchema");
    }

    @Test
    void answerComesFirstTheReminderLastAndNumbersStayExact() {
        builder.budget("pay", Budget.of(5));
        Map<String, Object> result =
                connect().opened().call("pay", Map.of("amount", new BigDecimal("12345678901234567890.10")));
        assertThat(Json.asList(result.get("content")))
                .containsExactly(
                        Map.of("type", "text", "text", "{\"paid\":12345678901234567890.10}"),
                        Map.of("type", "text", "text", "pay: 1/5 calls used, 4 remaining."));
        assertThat(result).doesNotContainKey("structuredContent");
        assertThat(Client.meta(result, "receipt")).isNotEmpty();
    }

    @Test
    void structuredContentCarriesTheWholeAnswer() {
        builder.budget("pay", Budget.of(5)).cite("pay").structuredContent("pay");
        assertThat(connect().opened().call("pay", Map.of("amount", 5)))
                .containsEntry(
                        "structuredContent",
                        Map.of(
                                "citation",
                                "[REF|d_1]",
                                "result",
                                Map.of("paid", 5L),
                                "notes",
                                List.of("pay: 1/5 calls used, 4 remaining.")));
    }

    @Test
    void secretInADescriptionIsMaskedAndNoNameIs() {
        builder.secret("much").secret("amount");
        Client client = connect().opened();
        assertThat(Json.write(client.result(client.request("tools/list", Map.of()))))
                .contains("\"amount\":{\"type\":\"number\",\"description\":\"How [secret].\"");
    }

    @Test
    void refusalIsAResultWithAStableCode() {
        Map<String, Object> result = connect().opened().call("pay", Map.of());
        assertThat(result).containsEntry("isError", true);
        assertThat(Client.meta(result, "error")).isEqualTo("invalid_arguments");
    }

    @Test
    void unknownMethodsAndBadFieldsGetTheSpecifiedErrors() {
        Client client = connect().opened();
        assertThat(client.errorCode(client.request("nothing/here", Map.of()))).isEqualTo(-32601L);
        assertThat(Stream.<Map<String, Object>>of(
                                Map.of(),
                                Map.of("name", "absent"),
                                Map.of("name", "echo", "arguments", List.of()),
                                Map.of("name", "echo", "_meta", Map.of("dev.tollgate/run", 7)))
                        .map(params -> client.errorCode(client.request("tools/call", params))))
                .containsOnly(-32602L);
        assertThat(Client.text(client.result(client.request("tools/call", Map.of("name", "echo", "novel", true)))))
                .isEqualTo("hello");
        assertThat(client.received.toString()).doesNotContain("Exception");
    }

    @Test
    void twoHundredPipelinedCallsAreEachAnsweredOnce() {
        Client client = connect().opened();
        List<Long> ids = IntStream.range(0, 200)
                .mapToObj(i -> client.start("echo", Map.of("text", "żółw 亀 " + i)))
                .toList();
        IntStream.range(0, 200)
                .forEach(i -> assertThat(Client.text(client.result(ids.get(i)))).isEqualTo("żółw 亀 " + i));
        assertThat(client.received)
                .hasSize(201)
                .extracting(message -> message.get("id"))
                .doesNotHaveDuplicates();
    }

    @Test
    void fullQueueSaysBusyAndStillListsTools() {
        limits.concurrentCalls = 1;
        limits.queuedCalls = 0;
        Client client = connect().opened();
        long held = client.hold(Map.of());
        assertThat(Client.meta(client.call("echo", Map.of()), "error")).isEqualTo("busy");
        assertThat(client.toolNames()).isNotEmpty();
        probe.release.countDown();
        assertThat(Client.text(client.result(held))).isEqualTo("released");
    }

    @Test
    void cancellationStopsTheWorkAndUnknownIdsAreIgnored() throws Exception {
        assumeTrue(remembersTheClient(), "Without a session, a request's id names nothing.");
        Client client = connect().opened();
        long id = client.hold(Map.of());
        client.cancel(4242);
        assertThat(Client.text(client.call("echo", Map.of()))).isEqualTo("hello");
        assertThat(probe.stopped.availablePermits()).isZero();
        client.cancel(id);
        probe.stopped.acquire();
        Eventually.holds(
                "the receipt",
                () -> !gate.operator()
                        .receipts()
                        .latest(Receipts.Filter.ALL.tool("hold").outcome("cancelled"), 1)
                        .isEmpty());
        client.call("echo", Map.of());
        assertThat(client.received)
                .noneMatch(message ->
                        message.get("id") instanceof Long answered && answered == id && !message.containsKey("lost"));
    }

    @Test
    void progressPrecedesTheResultAndLogsComeOnlyWhenAskedFor() {
        Client client = connect().opened();
        client.call("chatty", Map.of());
        assertThat(client.received)
                .extracting(message -> message.get("method"))
                .containsExactly(null, "notifications/progress", null);
        client.askForLogs("warning");
        client.call("chatty", Map.of());
        assertThat(client.received.stream()
                        .filter(message -> "notifications/message".equals(message.get("method")))
                        .map(message -> Json.asObject(message.get("params")).get("data")))
                .isEqualTo(remembersTheClient() ? List.of("loud") : List.of());
    }

    @Test
    void runIsNamedInMetaAndKeepsItsMetadata() {
        Client client = connect().opened();
        Map<String, Object> meta =
                Map.of("dev.tollgate/run", "report/7", "dev.tollgate/run-metadata", Map.of("ticket", "T-1"));
        assertThat(Client.text(client.result(client.request("tools/call", Map.of("name", "who", "_meta", meta)))))
                .isEqualTo("local report/7");
        assertThat(Json.asObject(
                        gate.operator().runs().get("", "report/7").asJson().get("metadata")))
                .containsEntry("ticket", "T-1");
        assertThat(Client.text(client.call("who", Map.of())))
                .startsWith("local auto-")
                .isEqualTo(Client.text(client.call("who", Map.of())));
    }

    @Test
    void clientsUserApprovesChangesDeniesOrDismisses() {
        builder.approval("pay")
                .approvalTimes(remembersTheClient() ? Duration.ofMinutes(1) : Duration.ZERO, Duration.ofHours(1));
        Client client = connect();
        client.open(FORMS);
        if (!remembersTheClient()) {
            assertThat(Client.meta(client.call("pay", Map.of("amount", 1)), "error"))
                    .isEqualTo("approval_pending");
            return;
        }
        assertThat(Client.text(payAnswering(client, 1, "accept", Map.of("approve", true))))
                .isEqualTo("{\"paid\":1}");
        assertThat(Client.text(
                        payAnswering(client, 2, "accept", Map.of("approve", true, "arguments", "{\"amount\": 7}"))))
                .startsWith("{\"paid\":7}");
        assertThat(Client.text(payAnswering(client, 3, "accept", Map.of("approve", false, "reason", "Too dear"))))
                .contains("Reason: Too dear.");
        assertThat(Client.meta(payAnswering(client, 4, "accept", Map.of()), "error"))
                .isEqualTo("approval_pending");
        assertThat(Client.meta(payAnswering(client, 5, "decline", Map.of("approve", true)), "error"))
                .isEqualTo("approval_pending");
        assertThat(Client.meta(payAnswering(client, 6, "cancel", Map.of("approve", true)), "error"))
                .isEqualTo("approval_pending");
        assertThat(probe.payments).hasValue(2);
    }

    @Test
    void formThatTheClientDeclinesIsNobodysDecision() {
        assumeTrue(remembersTheClient(), "Without a session there is no form.");
        builder.approval("pay").approvalTimes(Duration.ofMinutes(1), Duration.ofHours(1));
        Client client = connect();
        client.open(FORMS);
        Map<String, Object> declined = payAnswering(client, 1, "decline", Map.of());
        assertThat(Client.text(declined)).contains("may not have been shown");
        assertThat(gate.operator()
                        .receipts()
                        .latest(Receipts.Filter.ALL.tool("pay"), 99)
                        .toString())
                .contains("approval_pending")
                .doesNotContain("client:", "denied");
        gate.operator().approvals().decide(Client.meta(declined, "approval"), new Decision.Approve("operator:duty"));
        assertThat(Client.text(client.call("pay", Map.of("amount", 1)))).isEqualTo("{\"paid\":1}");
    }

    @Test
    void clientCannotApproveWhatIsForAnOperatorNorWithoutBeingAsked() {
        builder.approval("pay")
                .rule(Rule.of(Effect.OPERATOR_APPROVAL, "echo"))
                .approvalTimes(Duration.ZERO, Duration.ofHours(1));
        Client client = connect();
        client.open(FORMS);
        Map<String, Object> yes = Map.of("approval", Map.of("action", "accept", "content", Map.of("approve", true)));
        String other = Json.string(client.call("pay", Map.of("amount", 2)), "requestState");
        for (String state : List.of(
                "",
                other,
                Client.meta(client.call("echo", Map.of()), "approval"),
                Client.meta(client.call("pay", Map.of("amount", 1)), "approval"))) {
            assertThat(client.response(client.request(
                                    "tools/call", Map.of("name", "echo", "inputResponses", yes, "requestState", state)))
                            .toString())
                    .doesNotContain("hello");
            client.response(client.request(
                    "tools/call",
                    Map.of(
                            "name",
                            "pay",
                            "arguments",
                            Map.of("amount", 1),
                            "inputResponses",
                            yes,
                            "requestState",
                            state)));
        }
        assertThat(probe.payments).hasValue(0);
        assertThat(client.received.toString()).doesNotContain("asks to call echo");
    }

    @Test
    void everyMessageSatisfiesThePublishedSchema() throws IOException {
        Needs.sharedData("mcp-schema");
        builder.approval("pay")
                .structuredContent("pay")
                .approvalTimes(Duration.ZERO, Duration.ofHours(1))
                .budget("echo", Budget.of(1));
        Client client = connect();
        Map<String, Object> schema = Json.parseObject(Files.readString(
                Needs.sharedData("mcp-schema/" + (client.modern ? "2026-07-28" : "2025-11-25") + ".json")));
        BiConsumer<String, Object> check = (type, value) -> assertThat(
                        new SchemaValidator(Map.of("$defs", schema.get("$defs"), "$ref", "#/$defs/" + type))
                                .problems(value))
                .as(type + " " + value)
                .isEmpty();
        check.accept(client.modern ? "DiscoverResult" : "InitializeResult", client.open(FORMS));
        check.accept("ListToolsResult", client.result(client.request("tools/list", Map.of())));
        client.askForLogs("debug");
        Stream.of("chatty", "echo", "echo")
                .forEach(tool -> check.accept("CallToolResult", client.call(tool, Map.of())));
        check.accept(client.modern ? "InputRequiredResult" : "CallToolResult", client.call("pay", Map.of("amount", 1)));
        check.accept("JSONRPCErrorResponse", client.response(client.start("absent", Map.of())));
        for (Map<String, Object> message : client.received) {
            check.accept("JSONRPCMessage", message);
            if (message.containsKey("method")) {
                check.accept(message.containsKey("id") ? "ElicitRequest" : "ServerNotification", message);
            }
        }
    }

    private static Map<String, Object> payAnswering(
            Client client, int amount, String action, Map<String, Object> fields) {
        Map<String, Object> answer = Map.of("action", action, "content", fields);
        long id = client.start("pay", Map.of("amount", amount));
        if (client.modern) {
            Map<String, Object> question = client.result(id);
            assertThat(question).containsEntry("resultType", "input_required");
            return client.result(client.request(
                    "tools/call",
                    Map.of(
                            "name",
                            "pay",
                            "arguments",
                            Map.of("amount", amount),
                            "inputResponses",
                            Map.of("approval", answer),
                            "requestState",
                            question.get("requestState"))));
        }
        Map<String, Object> question = client.await(message -> "elicitation/create".equals(message.get("method"))
                && message.toString().contains("{\"amount\":" + amount + "}"));
        client.send(Json.object("jsonrpc", "2.0", "id", question.get("id"), "result", answer));
        return client.result(id);
    }
}
