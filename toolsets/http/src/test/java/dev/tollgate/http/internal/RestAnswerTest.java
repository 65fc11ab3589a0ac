package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RestAnswerTest extends RestFixture {
    @BeforeEach
    void allowAll() {
        open(api().allowedRequests("GET /**", "POST /**"));
    }

    private ToolResult answer(int status, byte[] body, String... headers) {
        String path = "/n" + seen.size() + "/";
        serve("/api" + path, status, body, headers);
        return gate.call("http_get", Map.of("path", path));
    }

    private static Map<String, Object> value(ToolResult result) {
        assertThat(result.isError()).as(result.text()).isFalse();
        return Json.asObject(result.value());
    }

    @Test
    void bodyComesAsJsonTextOrBytes() {
        assertThat(answer(
                                200,
                                "{\"n\": 12345678901234567890}".getBytes(UTF_8),
                                "Content-Type",
                                "application/json",
                                "Set-Cookie",
                                "s=1",
                                "Link",
                                "<n>")
                        .text())
                .isEqualTo(
                        "{\"status\":200,\"headers\":{\"content-type\":\"application/json\",\"link\":\"<n>\"},\"body\":{\"n\":12345678901234567890}}");
        assertThat(value(answer(200, "é".getBytes(ISO_8859_1), "Content-Type", "text/csv; charset=iso-8859-1")))
                .containsEntry("body", "é");
        assertThat(value(answer(200, new byte[] {-1, 65, -3}, "Content-Type", "application/octet-stream")))
                .containsEntry("body_base64", "/0H9");
        assertThat(answer(200, new byte[] {1}, "Content-Type", "image/png").content())
                .last()
                .isEqualTo(new Content.Media("image/png", "AQ=="));
        assertThat(answer(200, "{".getBytes(UTF_8), "Content-Type", "application/json")
                        .notes())
                .singleElement()
                .asString()
                .contains("claims to be JSON");
        assertThat(value(answer(204, new byte[0])))
                .containsEntry("status", 204L)
                .containsEntry("body", null);
    }

    @Test
    void limitCountsAfterDecompression() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write("a".repeat(500_000).getBytes(UTF_8));
        }
        ToolResult result = answer(200, packed.toByteArray(), "Content-Encoding", "gzip");
        assertThat(value(result)).containsEntry("truncated", true).containsEntry("body", "a".repeat(1024));
        assertThat(result.notes()).singleElement().asString().contains("1KiB");
    }

    @Test
    void errorGivesStatusBodyAndRetryAfter() {
        ToolResult result = answer(429, "Slow down".getBytes(UTF_8), "Retry-After", "12");
        assertThat(result.error()).contains(ErrorCode.BUSY);
        assertThat(result.text()).isEqualTo("The API answered with status 429.\nRetry-After: 12\nSlow down");
    }

    @Test
    void echoedCredentialIsHidden() {
        byte[] escaped = ("[\"" + TOKEN.replace("t", "\\u0074") + "\"]").getBytes(UTF_8);
        assertThat(answer(200, escaped, "Content-Type", "application/json").text())
                .contains("[\"[secret]\"]");
        assertThat(answer(401, escaped, "Content-Type", "application/json").text())
                .contains("[\"[secret]\"]");
        assertThat(value(answer(200, ("a".repeat(1010) + TOKEN).getBytes(UTF_8))))
                .containsEntry("body", "a".repeat(1010));
        assertThat(answer(200, TOKEN.getBytes(UTF_8), "Content-Type", "application/pdf")
                        .error())
                .contains(ErrorCode.RESULT_WITHHELD);
    }

    @Test
    void redirectIsFollowedOnlyWithinTheApi() throws IOException {
        assertThat(value(answer(302, new byte[0], "Location", "../moved?a=1"))).containsEntry("status", 204L);
        assertThat(seen.get(1).line()).isEqualTo("GET /api/moved?a=1");
        HttpServer other = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        other.start();
        try {
            for (String location : List.of(
                    "http://127.0.0.1:" + other.getAddress().getPort() + "/api/a",
                    "/apix",
                    "/api/%2e%2e/a",
                    "?again")) {
                assertThat(answer(307, new byte[0], "Location", location).text())
                        .contains("status 307", "not followed", location);
            }
        } finally {
            other.stop(0);
        }
        serve("/api/old", 308, new byte[0], "Location", "/api/new");
        assertThat(sent("http_post", "{'path': '/old', 'body': [1]}"))
                .extracting(Seen::line, Seen::body)
                .containsExactly("POST /api/new", "[1]");
    }

    @Test
    void stalledBodyEndsAtTheDeadline() {
        gate.close();
        open(api().timeout(Duration.ofMillis(300)).allowedRequests("GET /**"));
        server.createContext("/api/slow", exchange -> exchange.sendResponseHeaders(200, 0));
        assertThat(call("http_get", "{'path': '/slow'}").error()).contains(ErrorCode.TIMEOUT);
    }
}
