package dev.tollgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.tollgate.internal.json.Json;
import dev.tollgate.server.internal.auth.ApiKeys;
import dev.tollgate.server.support.Client;
import dev.tollgate.server.support.Install;
import dev.tollgate.server.support.InstallFixture;
import dev.tollgate.server.support.WebClient;
import dev.tollgate.testkit.Eventually;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HttpProcessTest extends InstallFixture {
    private static String keys(String... names) {
        return "http: {keys: {"
                + Stream.of(names)
                        .map(name -> name + ": '" + ApiKeys.hash(name + "-key") + "'")
                        .collect(Collectors.joining(", "))
                + "}}\n";
    }

    @Test
    void sigtermDrainsCallsInFlightAndTakesNoMore() throws Exception {
        install.probeConfig("");
        Install.Server server = install.start("streamable-http", "--port", "0");
        URI endpoint = server.endpoint();
        Client client = new WebClient(true, endpoint);
        Path go = install.folder.resolve("go");
        long id = client.hold(Map.of("until", go.toString()));
        server.signal("TERM");
        Eventually.holds(
                "not ready",
                () -> WebClient.get(endpoint.resolve("/readyz"), "").statusCode() == 503);
        assertThat(Client.text(client.call("echo", Map.of()))).contains("shutting down");
        Files.createFile(go);
        assertThat(Client.text(client.result(id))).isEqualTo("released");
        assertThat(server.process().waitFor()).isZero();
    }

    @Test
    void changedConfigAppliesWithoutARestartAndABadOneChangesNothing() throws Exception {
        install.probeConfig(keys("ann") + "tools: {echo: {budget: 5}}");
        Install.Server server = install.start("streamable-http", "--port", "0");
        Client ann = new WebClient(true, server.endpoint()).bearer("ann-key");
        Client bob = new WebClient(true, server.endpoint()).bearer("bob-key");
        ann.call("echo", Map.of());

        install.probeConfig(
                keys("ann", "bob") + "tools: {echo: {budget: 9}}\npolicy: {rules: [{tools: pay, effect: deny}]}");
        server.awaitLog("Config reloaded.", 1);
        assertThat(Client.text(ann.call("echo", Map.of()))).endsWith("2/9 calls used, 7 remaining.");
        assertThat(Client.meta(bob.call("pay", Map.of("amount", 1)), "error")).isEqualTo("denied");

        List<String> bad = List.of(keys("ann") + "policy: {rules: [{when: 'nonsense(', effect: allow}]}", "");
        for (int i = 0; i < bad.size(); i++) {
            install.probeConfig(bad.get(i));
            server.awaitLog("the old one stays in force", i + 1);
            assertThat(Client.meta(bob.call("pay", Map.of("amount", 1)), "error"))
                    .isEqualTo("denied");
        }
        assertThat(server.log()).contains("tollgate.yaml:3: policy.rules.0.when", "switch authentication off");
    }

    @Test
    void sighupReadsVariablesAgain() throws Exception {
        Path variables = Files.writeString(install.home.resolve(".env"), "AGENT_TOKEN=first-token-of-the-test");
        install.probeConfig("http: {token: '${AGENT_TOKEN}'}");
        Install.Server server = install.start("streamable-http-stateless", "--port", "0");
        URI endpoint = server.endpoint();
        Files.writeString(variables, "AGENT_TOKEN=second-token-of-the-test");
        server.signal("HUP");
        server.awaitLog("Config reloaded.", 1);
        assertThat(WebClient.get(endpoint, "first-token-of-the-test").statusCode())
                .isEqualTo(401);
        assertThat(Client.text(new WebClient(false, endpoint)
                        .bearer("second-token-of-the-test")
                        .opened()
                        .call("who", Map.of())))
                .startsWith("token ");
    }

    @Test
    void spansContinueTheCallersTraceAndLogsAreJson() throws Exception {
        ByteArrayOutputStream exported = new ByteArrayOutputStream();
        HttpServer collector = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        collector.createContext("/v1/traces", exchange -> {
            exported.writeBytes(exchange.getRequestBody().readAllBytes());
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        collector.start();
        try {
            install.probeConfig("logs: json\ntracing: http://127.0.0.1:"
                    + collector.getAddress().getPort() + "/v1/traces");
            Install.Server server = install.start("streamable-http", "--port", "0");
            WebClient client = new WebClient(true, server.endpoint());
            String trace = "0af7651916cd43dd8448eb211c80319c";
            client.headers.put("traceparent", "00-" + trace + "-b7ad6b7169203331-01");
            client.call("nest", Map.of());
            server.signal("TERM");
            server.process().waitFor();
            // In OTLP's protobuf, a span starts with its trace (field 1), its own id (2) and its parent's (4).
            List<java.util.regex.MatchResult> spans = Pattern.compile("0a10" + trace + "1208(.{16})2208(.{16})")
                    .matcher(HexFormat.of().formatHex(exported.toByteArray()))
                    .results()
                    .toList();
            assertThat(spans)
                    .extracting(span -> span.group(2))
                    .containsExactly(spans.get(1).group(1), "b7ad6b7169203331");
            assertThat(exported.toString(UTF_8)).contains("tools/call nest", "tools/call echo");
            assertThat(server.log()
                            .lines()
                            .map(line -> Json.parseObject(line).get("message").toString()))
                    .anyMatch(message -> message.startsWith("nest by local"));
        } finally {
            collector.stop(0);
        }
    }

    @Test
    void busyPortAndOpenBindAreExplained() throws Exception {
        install.probeConfig("");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(install.run("streamable-http", "--port", "" + taken.getLocalPort())
                            .err())
                    .contains("Cannot listen", "--port")
                    .doesNotContain("\tat ");
        }
        assertThat(install.run("streamable-http", "--host", "0.0.0.0").err())
                .contains("needs a bearer token")
                .doesNotContain("tollgate.yaml");
    }
}
