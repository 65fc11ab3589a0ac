package dev.tollgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.internal.json.Json;
import dev.tollgate.server.internal.auth.ApiKeys;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.ServerFixture;
import dev.tollgate.server.support.WebClient;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Together;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpTest extends ServerFixture {
    private static final String HELLO =
            "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"initialize\",\"params\":{\"protocolVersion\":\"2025-11-25\",\"capabilities\":{}}}";
    private static final String PING = "{\"jsonrpc\":\"2.0\",\"id\":2,\"method\":\"ping\"}";

    private static HttpResponse<String> post(URI endpoint, String body, Map<String, String> headers) {
        return WebClient.fetch("POST", endpoint, body, headers);
    }

    private static Map<String, String> session(URI endpoint, Map<String, String> headers) {
        Map<String, String> all = new HashMap<>(headers);
        all.put(
                "Mcp-Session-Id",
                post(endpoint, HELLO, headers)
                        .headers()
                        .firstValue("Mcp-Session-Id")
                        .orElseThrow());
        return all;
    }

    private static String raw(URI endpoint, String request) throws IOException {
        try (Socket socket = new Socket(endpoint.getHost(), endpoint.getPort())) {
            socket.getOutputStream().write(request.getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static String request(String headers, String body) {
        return "POST /mcp HTTP/1.1\r\n" + headers + "Content-Type: application/json\r\nContent-Length: " + body.length()
                + "\r\n\r\n" + body;
    }

    @ParameterizedTest
    @CsvSource({
        "other.example,http://other.example,403",
        "other.example,,403",
        "localhost:1,http://other.example,403",
        "localhost,null,403",
        "localhost.other.example,,403",
        "localhost@other.example,,403",
        "127.0.0.1.other.example,,403",
        "localhost:1,http://localhost:2,200",
        "[::1]:1,,200",
        "MCP.example,https://mcp.example,200"
    })
    void hostAndOriginMustBeOurs(String host, String origin, int status) throws IOException {
        http.allowedHosts = List.of("mcp.example");
        assertThat(raw(
                        serve(),
                        request(
                                "Host: " + host + "\r\nConnection: close\r\n"
                                        + (origin == null ? "" : "Origin: " + origin + "\r\n"),
                                HELLO)))
                .startsWith("HTTP/1.1 " + status);
    }

    @Test
    void listedOriginGetsCorsAndNoOtherDoes() {
        http.allowedOrigins = List.of("https://app.example");
        URI endpoint = serve();
        Function<String, HttpResponse<String>> preflight = origin -> WebClient.fetch(
                "OPTIONS",
                endpoint,
                "",
                Map.of("Origin", origin, "Access-Control-Request-Headers", "authorization, mcp-name"));
        assertThat(preflight.apply("https://app.example").headers().map())
                .containsEntry("access-control-allow-origin", List.of("https://app.example"))
                .containsEntry("access-control-allow-headers", List.of("authorization, mcp-name"));
        assertThat(preflight.apply("http://localhost:9").headers().map())
                .doesNotContainKey("access-control-allow-origin");
        assertThat(WebClient.fetch("GET", endpoint.resolve("/console"), "", Map.of("Origin", "https://app.example"))
                        .statusCode())
                .isEqualTo(403);
    }

    @Test
    void malformedRequestsGetTheirFourHundreds() throws IOException {
        URI endpoint = serve();
        assertThat(post(endpoint, HELLO, Map.of("Accept", "text/html")).statusCode())
                .isEqualTo(406);
        assertThat(post(endpoint, HELLO, Map.of("Content-Type", "text/plain")).statusCode())
                .isEqualTo(415);
        assertThat(post(endpoint, PING, Map.of()).statusCode()).isEqualTo(400);
        assertThat(post(endpoint, HELLO, Map.of("Tollgate-Run", "~mine")).statusCode())
                .isEqualTo(400);
        assertThat(WebClient.get(endpoint, "").statusCode()).isEqualTo(405);
        assertThat(WebClient.get(endpoint.resolve("/other"), "").statusCode()).isEqualTo(404);
        for (String body : List.of(
                "",
                "{broken",
                "[" + PING + "]",
                "[".repeat(100_000),
                "{\"jsonrpc\":\"2.0\",\"id\":{},\"method\":\"x\"}")) {
            HttpResponse<String> response = post(endpoint, body, Map.of());
            assertThat(response.statusCode()).isEqualTo(400);
            assertThat(response.body()).containsPattern("\"code\":-32[67]00").doesNotContain("Exception", "jackson");
        }
        assertThat(raw(endpoint, "not http at all\r\n\r\n")).startsWith("HTTP/1.1 400");
    }

    @Test
    void headersMustSayWhatTheBodyDoes() {
        String body = Json.write(Json.object(
                "jsonrpc",
                "2.0",
                "id",
                1,
                "method",
                "tools/call",
                "params",
                Map.of(
                        "name",
                        "pay",
                        "arguments",
                        Map.of("amount", 1),
                        "_meta",
                        Map.of(
                                "io.modelcontextprotocol/protocolVersion",
                                "2026-07-28",
                                "io.modelcontextprotocol/clientCapabilities",
                                Map.of()))));
        HttpResponse<String> response = post(
                serve(),
                body,
                Map.of("MCP-Protocol-Version", "2026-07-28", "Mcp-Method", "tools/call", "Mcp-Name", "echo"));
        assertThat(response.statusCode()).isEqualTo(400);
        assertThat(response.body()).contains("-32020");
        assertThat(probe.payments).hasValue(0);
    }

    @Test
    void oversizedBodyIsRefusedWhetherOrNotItsLengthIsDeclared() throws IOException {
        limits.maxRequest = ByteSize.kibibytes(1);
        URI endpoint = serve();
        assertThat(raw(endpoint, "POST /mcp HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999999\r\n\r\n"))
                .startsWith("HTTP/1.1 413")
                .contains("limit of 1KiB");
        assertThat(raw(
                        endpoint,
                        "POST /mcp HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
                                + ("200\r\n" + "x".repeat(512) + "\r\n").repeat(3)))
                .startsWith("HTTP/1.1 413");
    }

    @Test
    void largeRequestsGiveTheirMemoryBack() {
        builder.withoutReceipts();
        Client client = new WebClient(true, serve());
        String text = "x".repeat(3 << 20);
        IntStream.range(0, 25)
                .forEach(i -> assertThat(Client.meta(client.call("who", Map.of("text", text)), "error"))
                        .isEqualTo("invalid_arguments"));
    }

    @Test
    void longCallsWithLargeBodiesLeaveRoomForOthers() {
        builder.withoutReceipts()
                .tool(Tool.builder("upload").argument("text", "string", "").build((arguments, context) -> {
                    probe.started.release();
                    probe.release.await();
                    return "";
                }));
        Client client = new WebClient(true, serve());
        Map<String, Object> large = Map.of("text", "x".repeat(4_000_000));
        for (int i = 0; i < 17; i++) {
            client.start("upload", large);
            probe.started.acquireUninterruptibly();
        }
        assertThat(Client.meta(client.call("who", large), "error")).isEqualTo("invalid_arguments");
    }

    @Test
    void slowAndIdleConnectionsAreClosed() throws IOException {
        http.readTimeout = Duration.ofMillis(500);
        http.idleTimeout = Duration.ofMillis(50);
        URI endpoint = serve();
        assertThat(raw(endpoint, "POST /mcp HTTP/1.1\r\nHost: loc")).isEmpty();
        assertThat(raw(endpoint, "POST /mcp HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{"))
                .startsWith("HTTP/1.1 408");
        assertThat(raw(endpoint, "GET /healthz HTTP/1.1\r\nHost: any.example\r\n\r\n"))
                .startsWith("HTTP/1.1 200");
    }

    @Test
    void connectionsPastTheLimitAreToldSo() throws Exception {
        http.maxConnections = 1;
        URI endpoint = serve();
        String health = "GET /healthz HTTP/1.1\r\nConnection: close\r\n\r\n";
        try (Socket first = new Socket(endpoint.getHost(), endpoint.getPort())) {
            first.getOutputStream().write("GET /healthz HTTP/1.1\r\n\r\n".getBytes(UTF_8));
            assertThat(first.getInputStream().read()).isEqualTo('H');
            assertThat(raw(endpoint, health)).startsWith("HTTP/1.1 503").contains("limit of 1 connections");
        }
        Eventually.holds("room again", () -> raw(endpoint, health).startsWith("HTTP/1.1 200"));
    }

    @Test
    void onePrincipalGetsHalfOfTheConnections() throws IOException {
        http.maxConnections = 3;
        Stream.of("ann", "bob").forEach(name -> http.callers.agents.add(ApiKeys.hash(name), Principal.named(name)));
        URI endpoint = serve();
        try (Socket held = new Socket(endpoint.getHost(), endpoint.getPort())) {
            held.getOutputStream()
                    .write(request("Host: localhost\r\nAuthorization: Bearer ann\r\n", HELLO)
                            .getBytes(UTF_8));
            assertThat(held.getInputStream().read()).isEqualTo('H');
            assertThat(raw(endpoint, request("Host: localhost\r\nAuthorization: Bearer ann\r\n", HELLO)))
                    .startsWith("HTTP/1.1 429");
            assertThat(post(endpoint, HELLO, Map.of("Authorization", "Bearer bob"))
                            .statusCode())
                    .isEqualTo(200);
        }
    }

    @Test
    void pipelinedRequestsAreAnsweredInOrder() throws IOException {
        http.stateless = true;
        String call = "{\"jsonrpc\":\"2.0\",\"id\":7,\"method\":\"tools/call\",\"params\":{\"name\":\"echo\"}}";
        assertThat(raw(
                        serve(),
                        request("Host: localhost\r\n", call)
                                + request("Host: localhost\r\nConnection: close\r\n", PING)))
                .containsSubsequence("\"id\":7", "\"id\":2");
    }

    @Test
    void sessionsExpireAndAreCapped() throws Exception {
        URI endpoint = serve();
        Map<String, String> oldest = session(endpoint, Map.of());
        WebClient busy = new WebClient(false, endpoint);
        long held = busy.opened().hold(Map.of());
        List<Map<String, String>> flood = Together.run(4, 10_000, i -> session(endpoint, Map.of()));
        assertThat(post(endpoint, PING, oldest).statusCode()).isEqualTo(404);
        assertThat(post(endpoint, PING, flood.get(7000)).statusCode()).isEqualTo(404);
        assertThat(post(endpoint, PING, flood.get(9999)).statusCode()).isEqualTo(200);
        clock.advance(Duration.ofHours(25));
        assertThat(post(endpoint, PING, flood.get(9999)).statusCode()).isEqualTo(404);
        probe.release.countDown();
        assertThat(Client.text(busy.result(held))).isEqualTo("released");
    }

    @Test
    void deletingASessionStopsItsCalls() throws InterruptedException {
        URI endpoint = serve();
        WebClient client = new WebClient(false, endpoint);
        client.opened().hold(Map.of());
        assertThat(WebClient.fetch("DELETE", endpoint, "", client.headers).statusCode())
                .isEqualTo(200);
        probe.stopped.acquire();
        assertThat(post(endpoint, PING, client.headers).statusCode()).isEqualTo(404);
    }

    @Test
    void eachSessionIsARunUnlessAHeaderNamesOne() {
        URI endpoint = serve();
        WebClient second = new WebClient(false, endpoint);
        assertThat(Client.text(new WebClient(false, endpoint).opened().call("who", Map.of())))
                .isNotEqualTo(Client.text(second.opened().call("who", Map.of())));
        second.headers.put("Tollgate-Run", "audit");
        assertThat(Client.text(second.call("who", Map.of()))).isEqualTo("local audit");
    }

    @Test
    void anyBindButLoopbackNeedsACredential() {
        http.host = "0.0.0.0";
        assertThatThrownBy(this::serve)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("needs a bearer token");
    }

    @Test
    void keyNamesItsPrincipalWhoseSessionIsOfNoUseToAnother() {
        Stream.of("ann", "bob")
                .forEach(name -> http.callers.agents.add(ApiKeys.hash(name + "-key"), Principal.named(name)));
        URI endpoint = serve();
        HttpResponse<String> anonymous = post(endpoint, HELLO, Map.of());
        assertThat(anonymous.statusCode()).isEqualTo(401);
        assertThat(anonymous.headers().firstValue("WWW-Authenticate")).contains("Bearer realm=\"tollgate\"");
        assertThat(post(endpoint, HELLO, Map.of("Authorization", "Bearer " + ApiKeys.hash("ann-key")))
                        .statusCode())
                .isEqualTo(401);
        WebClient ann = new WebClient(false, endpoint).bearer("ann-key");
        assertThat(Client.text(ann.opened().call("who", Map.of()))).startsWith("ann ");
        Map<String, String> stolen = ann.bearer("bob-key").headers;
        assertThat(Stream.of("POST", "DELETE")
                        .map(method ->
                                WebClient.fetch(method, endpoint, PING, stolen).statusCode()))
                .containsOnly(404);
        assertThat(ann.bearer("ann-key").toolNames()).isNotEmpty();
    }

    @Test
    void greedyCallerIsLimitedAndStarvesNobody() {
        Stream.of("greedy", "modest")
                .forEach(name -> http.callers.agents.add(ApiKeys.hash(name), Principal.named(name)));
        limits.concurrentCalls = 4;
        limits.queuedCalls = 4;
        URI endpoint = serve();
        Client greedy = new WebClient(true, endpoint).bearer("greedy");
        IntStream.range(0, 3).forEach(i -> greedy.hold(Map.of()));
        IntStream.range(0, 3).forEach(i -> greedy.start("hold", Map.of()));
        greedy.await(message -> message.toString().contains("error=busy"));
        assertThat(Client.text(new WebClient(true, endpoint).bearer("modest").call("echo", Map.of())))
                .isEqualTo("hello");
    }

    @Test
    void requestRateIsLimited() {
        http.requestsPerSecond = 1;
        URI endpoint = serve();
        assertThat(Stream.generate(() -> post(endpoint, HELLO, Map.of()))
                        .limit(200)
                        .filter(response -> response.statusCode() == 429)
                        .findFirst())
                .hasValueSatisfying(response ->
                        assertThat(response.headers().firstValue("Retry-After")).contains("1"));
    }

    @Test
    void metricsCountByToolAndOutcomeForOperatorsAlone() {
        http.callers.agents.add(ApiKeys.hash("agent"), Principal.named("ann"));
        http.callers.operators.add(ApiKeys.hash("boss"), Principal.named("operator:olga"));
        URI endpoint = serve();
        Client client = new WebClient(true, endpoint).bearer("agent");
        Stream.of("echo", "echo", "pay", "made-up").forEach(tool -> client.response(client.start(tool, Map.of())));
        assertThat(WebClient.get(endpoint.resolve("/metrics"), "agent").statusCode())
                .isEqualTo(401);
        assertThat(WebClient.get(endpoint.resolve("/metrics"), "boss").body())
                .doesNotContain("made-up")
                .contains(
                        "tollgate_calls_seconds_count{outcome=\"ok\",tool=\"echo\"} 2",
                        "tollgate_calls_seconds_count{outcome=\"invalid_arguments\",tool=\"pay\"} 1");
    }

    @Test
    void readinessFollowsTheStore() {
        URI endpoint = serve();
        assertThat(WebClient.get(endpoint.resolve("/readyz"), "").statusCode()).isEqualTo(200);
        gate.close();
        assertThat(WebClient.get(endpoint.resolve("/readyz"), "").statusCode()).isEqualTo(503);
        assertThat(WebClient.get(endpoint.resolve("/healthz"), "").statusCode()).isEqualTo(200);
    }
}
