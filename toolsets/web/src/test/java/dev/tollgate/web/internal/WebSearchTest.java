package dev.tollgate.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.web.WebSearchToolset;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Brave against a mock of its API, and the replies that the real searx of the acceptance tests does not give. */
class WebSearchTest {
    private static final String KEY = "BSA-only-for-tests";
    private static final Map<String, Object> TEA = Map.of("query", "tea");

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final String url = "http://127.0.0.1:" + server.getAddress().getPort();
    private volatile int status = 200;
    private volatile String body = "{\"type\":\"search\",\"query\":{\"original\":\"tea\"}}";

    WebSearchTest() throws IOException {
        server.createContext("/", exchange -> {
            requests.add(URLDecoder.decode(exchange.getRequestURI().toString().replace("&", " | "), UTF_8) + " | key="
                    + exchange.getRequestHeaders().getFirst("X-Subscription-Token"));
            exchange.getResponseHeaders().add("Location", url + "/moved");
            exchange.sendResponseHeaders(status, 0);
            try (exchange) {
                exchange.getResponseBody().write(body.getBytes(UTF_8));
            }
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private WebSearchToolset.Builder brave() {
        return WebSearchToolset.brave(KEY).url(url);
    }

    private static ToolResult search(WebSearchToolset.Builder toolset, Map<String, Object> arguments) {
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .withoutReceipts()
                .toolset(toolset.build())
                .build()) {
            return gate.call("web_search", arguments);
        }
    }

    private ToolResult reply(WebSearchToolset.Builder toolset, int code, String text) {
        status = code;
        body = text;
        return search(toolset, TEA);
    }

    @Test
    void braveGetsItsParametersAndACallCannotWidenTheDomains() {
        body = Json.write(Map.of(
                "type",
                "search",
                "query",
                Map.of("altered", "tee"),
                "web",
                Map.of(
                        "results",
                        List.of(
                                Map.of(
                                        "title",
                                        "Tea &amp; <T>",
                                        "url",
                                        "https://a.example/1",
                                        "description",
                                        "It&#x27;s hot"),
                                Map.of("title", "Out", "url", "https://b.example/")))));
        ToolResult result = search(
                brave().language("de").excludeDomains("b.example"),
                Map.of("query", "thé&count=1", "region", "ch", "include_domains", List.of("a.example", "b.example")));
        assertThat(result.text())
                .isEqualTo(
                        "{\"results\":[{\"title\":\"Tea & <T>\",\"url\":\"https://a.example/1\",\"snippet\":\"It's hot\"}]}");
        assertThat(result.notes().toString()).contains("query to: tee", "1 of the first 2");
        assertThat(requests.get(0))
                .contains(
                        "/res/v1/web/search?",
                        "q=thé&count=1 site:a.example OR site:b.example |",
                        "country=CH",
                        "search_lang=de",
                        "count=20",
                        "key=" + KEY);
    }

    @Test
    void onlyASearchThatWasMadeHasNoResults() {
        assertThat(search(brave(), TEA).text()).isEqualTo("{\"results\":[]}");
        String error = "{\"type\":\"ErrorResponse\",\"error\":{\"code\":\"%s\",\"detail\":\"Of " + KEY + "\"}}";
        assertThat(reply(brave(), 422, error.replace("%s", "VALIDATION")).error())
                .contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(List.of(
                        reply(brave(), 422, error.replace("%s", "SUBSCRIPTION_TOKEN_INVALID")),
                        reply(brave(), 429, error.replace("%s", "RATE_LIMITED")),
                        reply(brave(), 503, "<html>"),
                        reply(brave(), 302, ""),
                        reply(brave(), 200, ""),
                        reply(brave(), 200, "{\"type\":\"search\",\"web\":{}}"),
                        reply(brave(), 200, "{\"type\":\"search\"}" + " ".repeat(4 << 20)),
                        reply(WebSearchToolset.searxng(url), 403, "Forbidden"),
                        reply(WebSearchToolset.searxng(url), 200, "<html>")))
                .allSatisfy(result -> {
                    assertThat(result.error()).contains(ErrorCode.UNAVAILABLE);
                    assertThat(result.text()).doesNotContain(KEY);
                });
        assertThat(requests).noneMatch(request -> request.contains("moved"));
        assertThat(reply(
                                WebSearchToolset.searxng(url),
                                200,
                                "{\"results\":[{\"url\":\"http://a.example\"}],\"unresponsive_engines\":[[\"x\",\"timeout\"]]}")
                        .notes()
                        .toString())
                .contains("timeout", "may be missing");
    }

    @Test
    void badInputSendsNothing() {
        assertThat(List.<Map<String, Object>>of(
                        Map.of("query", " "),
                        Map.of("query", "a".repeat(401)),
                        Map.of("query", "a ".repeat(51)),
                        Map.of("query", "a", "max_results", 21),
                        Map.of("query", "a", "language", "German"),
                        Map.of("query", "a", "exclude_domains", List.of("https://a.example/x"))))
                .allSatisfy(arguments ->
                        assertThat(search(brave(), arguments).error()).contains(ErrorCode.INVALID_ARGUMENTS));
        assertThat(requests).isEmpty();
        assertThatThrownBy(() -> brave().url("http://a.example").build()).hasMessageContaining("only over https");
        assertThatThrownBy(() -> WebSearchToolset.brave(KEY + "\n").build()).hasMessageNotContaining(KEY);
    }

    @Test
    void domainCoversItsSubdomainsInAnySpellingAndNothingElse() {
        SearchDomains domains = new SearchDomains(
                SearchDomains.parse(List.of("*.A.example", "bücher.example")), List.of("no.a.example"));
        assertThat(List.of("https://a.example", "HTTP://X.A.EXAMPLE.:80/é", "https://xn--bcher-kva.example/?a"))
                .allMatch(domains::allow);
        assertThat(List.of(
                        "https://na.example/",
                        "https://a.example.b.example",
                        "https://a.example@b.example/",
                        "https://b.example\\@a.example/",
                        "https://x.NO.a.example./",
                        "https://n%6f.a.example",
                        "ftp://a.example",
                        ""))
                .noneMatch(domains::allow);
    }
}
