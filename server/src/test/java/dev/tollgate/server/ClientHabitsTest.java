package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Principal;
import dev.tollgate.gate.Receipts;
import dev.tollgate.server.internal.auth.ApiKeys;
import dev.tollgate.server.internal.auth.Callers;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.ServerFixture;
import dev.tollgate.server.support.WebClient;
import dev.tollgate.testkit.Eventually;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clients that lose their connection, take no streams, or wait for news of the tools. */
class ClientHabitsTest extends ServerFixture {
    private static final String CHANGED = "notifications/tools/list_changed";
    private static final Map<String, Object> TOOLS = Map.of("notifications", Map.of("toolsListChanged", true));

    private static List<Map<String, Object>> changes(Client client) {
        return client.received.stream()
                .filter(message -> CHANGED.equals(message.get("method")))
                .toList();
    }

    private static long subscribe(Client client, Map<String, Object> filter) {
        long id = client.request("subscriptions/listen", filter);
        client.await(message -> message.toString().matches(".*acknowledged.*subscriptionId=" + id + "}.*"));
        return id;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void olderClientsCallOutlivesItsConnection(boolean stateless) throws Exception {
        http.stateless = stateless;
        URI endpoint = serve();
        WebClient client = new WebClient(false, endpoint);
        client.opened();
        String body = "{\"jsonrpc\":\"2.0\",\"id\":9,\"method\":\"tools/call\",\"params\":{\"name\":\"hold\"}}";
        try (Socket socket = new Socket(endpoint.getHost(), endpoint.getPort())) {
            socket.getOutputStream()
                    .write(
                            ("POST /mcp HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nMcp-Session-Id: "
                                            + client.headers.get("Mcp-Session-Id") + "\r\nContent-Length: "
                                            + body.length() + "\r\n\r\n" + body)
                                    .getBytes(StandardCharsets.UTF_8));
            probe.started.acquire();
            socket.shutdownOutput();
            assertThat(socket.getInputStream().readAllBytes()).isEmpty();
        }
        client.call("echo", Map.of());
        assertThat(probe.stopped.availablePermits()).isZero();
        probe.release.countDown();
        Eventually.holds(
                "the receipt",
                () -> !gate.operator()
                        .receipts()
                        .latest(Receipts.Filter.ALL.tool("hold").outcome("ok"), 1)
                        .isEmpty());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "application/json",
                "Application/JSON; charset=utf-8",
                "application/*",
                "*/*, text/event-stream;q=0"
            })
    void clientThatTakesOnlyJsonGetsNothingButTheAnswer(String accept) {
        builder.approval("pay").approvalTimes(Duration.ZERO, Duration.ofHours(1));
        URI endpoint = serve();
        for (boolean modern : List.of(false, true)) {
            WebClient client = new WebClient(modern, endpoint);
            client.headers.put("Accept", accept);
            client.open(modern ? Map.of() : Map.of("elicitation", Map.of()));
            assertThat(Client.text(client.call("chatty", Map.of()))).isEqualTo("done");
            assertThat(Client.meta(client.call("pay", Map.of("amount", 1)), "error"))
                    .isEqualTo("approval_pending");
            assertThat(client.received).noneMatch(message -> message.containsKey("method"));
        }
    }

    @Test
    void olderClientOnStdioHearsOfAChangeAndOfNothingElse() {
        Client client = overStdio(false);
        assertThat(client.open(Map.of()).get("capabilities").toString()).contains("listChanged=true");
        client.toolNames();
        reserveForPayers("pay");
        reserveForPayers("pay");
        assertThat(client.toolNames()).doesNotContain("pay");
        assertThat(changes(client)).hasSize(1);
    }

    @Test
    void subscriptionGetsWhatItAskedForUntilItIsCancelled() throws Exception {
        Client client = overStdio(true);
        long cancelled = subscribe(client, TOOLS);
        long kept = subscribe(client, TOOLS);
        subscribe(client, Map.of("notifications", Map.of("promptsListChanged", true)));
        client.cancel(cancelled);
        client.toolNames();
        reserveForPayers("pay");
        client.toolNames();
        assertThat(changes(client)).singleElement().asString().contains("subscriptionId=" + kept);
        client.close();
        assertThat(client.result(kept)).containsEntry("resultType", "complete");
    }

    @Test
    void sessionHearsOfAChangeThatItMissedButNotOfOthersTools() throws Exception {
        http.callers.agents.add(ApiKeys.hash("ann"), Principal.named("ann"));
        http.callers.agents.add(ApiKeys.hash("bob"), new Principal("bob", Set.of("payer"), Map.of()));
        URI endpoint = serve();
        WebClient ann = new WebClient(false, endpoint).bearer("ann");
        WebClient bob = new WebClient(false, endpoint).bearer("bob");
        ann.opened();
        bob.opened();
        Future<?> bobs = bob.listen();
        reserveForPayers("pay");
        Future<?> anns = ann.listen();
        reserveForPayers("echo");
        List.of(ann, bob).forEach(client -> WebClient.fetch("DELETE", endpoint, "", client.headers));
        anns.get();
        bobs.get();
        assertThat(changes(ann)).hasSize(2);
        assertThat(changes(bob)).isEmpty();
    }

    @Test
    void listeningStreamsLeaveConnectionsForCallsAndEndWithTheirKey() {
        http.maxConnections = 8;
        http.callers.agents.add(ApiKeys.hash("ann"), Principal.named("ann"));
        WebClient client = new WebClient(true, serve()).bearer("ann");
        long first = subscribe(client, TOOLS);
        assertThat(client.response(client.request("subscriptions/listen", TOOLS))
                        .toString())
                .contains("allows 2 listening streams");
        Callers others = new Callers();
        others.addToken("a-token-of-someone-else");
        http.callers = others;
        reserveForPayers("pay");
        assertThat(client.result(first)).containsEntry("resultType", "complete");
    }
}
