package dev.tollgate.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tollgate.ByteSize;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every name resolves to this test's own server, so even a broken guard could reach nothing else. */
class FetchTest {
    private final InetAddress loopback = InetAddress.getLoopbackAddress();
    private final List<String> lookups = new CopyOnWriteArrayList<>();
    private final List<HttpExchange> requests = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private HttpServer server;
    private Gate gate;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
        server.setExecutor(threads);
        server.start();
        gate = gate(List.of("site.test"), List.of(loopback.getHostAddress()), Duration.ofSeconds(30));
    }

    @AfterEach
    void stop() {
        gate.close();
        server.stop(0);
        threads.shutdownNow();
    }

    @Test
    void pageComesAsMarkdownTextOrSource() {
        serve("/", 200, "<title>T</title><a href=b>é</a>".getBytes(UTF_8), "Content-Type", "text/html");
        assertThat(fetch("/").text()).isEqualTo("URL: " + url("/") + "\nTitle: T\n\n[é](" + url("/b") + ")");
        assertThat(fetch("/", "format", "text").text()).endsWith("\n\né");
        assertThat(fetch("/", "format", "raw").text()).endsWith("</a>");
        assertThat(gate.tools()).singleElement().matches(tool -> tool.isReadOnly() && tool.isOpenWorld());
        assertThat(gate.instructions(Principal.LOCAL)).contains("web_fetch", "site.test");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            text/html; charset="Shift_JIS" | Shift_JIS    | <meta charset=utf-8>  | 亀です
            text/html                      | windows-1251 | <meta charset=cp1251> | Привет
            text/html; charset=iso-8859-1  | windows-1252 | <p>                   | “5 €”
            text/html; charset=iso-8859-1  | UTF-16       | <p>                   | żółw
            text/html; charset=nonsense    | UTF-8        | <p>                   | żółw
            application/json               | UTF-8        | ''                    | "żółw"
            """)
    void charsetComesFromTheMarkTheHeaderOrThePage(String type, String charset, String start, String text) {
        serve("/", 200, (start + text).getBytes(Charset.forName(charset)), "Content-Type", type);
        assertThat(fetch("/").text()).endsWith("\n\n" + text);
    }

    @Test
    void binaryGivesMetadataAndAnErrorItsStatus() {
        serve("/pdf", 200, new byte[100_000], "Content-Type", "application/pdf");
        serve("/blob", 200, new byte[10]);
        serve("/gone", 404, "<p>Moved away".getBytes(UTF_8), "Content-Type", "text/html");
        assertThat(fetch("/pdf").text())
                .endsWith("\"binary\":true,\"media_type\":\"application/pdf\",\"size\":100000}");
        assertThat(fetch("/blob").text()).endsWith("\"binary\":true,\"size\":10}");
        assertThat(fetch("/gone").toString()).startsWith("tool_failed").contains("HTTP 404", "Moved away");
    }

    @Test
    void longPageIsReadInPartsFromOneDownload() {
        serve("/", 200, ("a".repeat(999) + "🐢b").getBytes(UTF_8));
        assertThat(fetch("/").text()).endsWith("a\n[Characters 0-999 of 1002. For more, call again with offset=999.]");
        assertThat(fetch("/", "offset", 999).text()).endsWith("\n\n🐢b");
        assertThat(requests).hasSize(1);
    }

    @Test
    void sizeIsLimitedAfterDecompression() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write("a".repeat(5_000_000).getBytes(UTF_8));
        }
        serve("/", 200, packed.toByteArray(), "Content-Encoding", "gzip");
        assertThat(fetch("/").text()).contains("Only the first 64KiB", "of 65536");
    }

    @Test
    void endlessBodyIsCutAndItsConnectionDropped() throws InterruptedException {
        CountDownLatch dropped = stream("a".repeat(10_000), 0);
        assertThat(fetch("/").text()).contains("Only the first 64KiB");
        assertThat(dropped.await(20, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void slowBodyEndsAtTheDeadline() throws InterruptedException {
        CountDownLatch dropped = stream("a", 50);
        serve("/warm", 200, new byte[1]);
        fetch("/warm");
        try (Gate hasty = gate(List.of("site.test"), List.of(loopback.getHostAddress()), Duration.ofSeconds(1))) {
            assertThat(hasty.call("web_fetch", Map.of("url", url("/"))).error()).contains(ErrorCode.TIMEOUT);
            assertThat(dropped.await(20, TimeUnit.SECONDS)).isTrue();
        }
    }

    @Test
    void redirectIsFollowedWithoutCookiesAndWithOneLookUpEach() {
        serve("/a", 302, new byte[1], "Location", "b?q=1 2", "Set-Cookie", "id=1");
        serve("/b", 200, "here".getBytes(UTF_8));
        assertThat(fetch("/a").text()).isEqualTo("URL: " + url("/b?q=1%202") + "\n\nhere");
        assertThat(requests)
                .hasSize(2)
                .noneMatch(request -> request.getRequestHeaders().containsKey("Cookie"));
        assertThat(lookups).containsExactly("site.test", "site.test");
    }

    @Test
    void redirectLoopEnds() {
        serve("/", 301, new byte[1], "Location", "/");
        assertThat(fetch("/").text()).contains("more than 10 times");
    }

    @Test
    void unlistedHostIsNotEvenLookedUp() {
        String other = url("/b").replace("site.test", "other.test");
        serve("/a", 302, new byte[1], "Location", other);
        assertThat(gate.call("web_fetch", Map.of("url", other)).error()).contains(ErrorCode.DENIED);
        assertThat(fetch("/a").text()).contains("redirect was not followed", "not one of the allowed hosts");
        assertThat(lookups).containsExactly("site.test");
    }

    @Test
    void loopbackIsRefusedUnlessListedAlsoAfterARedirect() {
        serve("/a", 302, new byte[1], "Location", url("/b"));
        serve("/b", 200, new byte[1]);
        try (Gate open = gate(List.of("*", "localhost"), List.of(), Duration.ofSeconds(30))) {
            for (String host : List.of("site.test", "127.0.0.1", "[::ffff:127.0.0.1]")) {
                assertThat(open.call("web_fetch", Map.of("url", url("/b").replace("site.test", host)))
                                .error())
                        .contains(ErrorCode.DENIED);
            }
            assertThat(requests).isEmpty();
            assertThat(open.call("web_fetch", Map.of("url", url("/a").replace("site.test", "localhost")))
                            .text())
                    .contains("redirect was not followed", "loopback");
            assertThat(requests).hasSize(1);
        }
    }

    private Gate gate(List<String> hosts, List<String> networks, Duration timeout) {
        NameLookup lookup = host -> {
            lookups.add(host);
            return new InetAddress[] {loopback};
        };
        return Gate.builder()
                .inMemoryStore()
                .toolset(new WebTools(new WebConfig(hosts, networks, timeout, ByteSize.kibibytes(64), 1000), lookup))
                .build();
    }

    private String url(String path) {
        return "http://site.test:" + server.getAddress().getPort() + path;
    }

    private ToolResult fetch(String path, Object... more) {
        Map<String, Object> arguments = Json.object(more);
        arguments.put("url", url(path));
        return gate.call("web_fetch", arguments);
    }

    private void serve(String path, int status, byte[] body, String... headers) {
        server.createContext(path, exchange -> {
            requests.add(exchange);
            for (int i = 0; i < headers.length; i += 2) {
                exchange.getResponseHeaders().add(headers[i], headers[i + 1]);
            }
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
    }

    private CountDownLatch stream(String piece, int pauseMillis) {
        CountDownLatch dropped = new CountDownLatch(1);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            try {
                while (true) {
                    exchange.getResponseBody().write(piece.getBytes(UTF_8));
                    exchange.getResponseBody().flush();
                    Thread.sleep(pauseMillis);
                }
            } catch (IOException | InterruptedException e) {
                dropped.countDown();
            }
        });
        return dropped;
    }
}
