package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.tollgate.ByteSize;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.http.HttpToolset;
import dev.tollgate.internal.json.Json;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** An API on loopback that keeps the requests it gets. */
abstract class RestFixture {
    static final String TOKEN = "tok/en-0123456789";
    static final Path SHOP = Needs.projectRoot().resolve("toolsets/http/src/test/resources/shop");

    record Seen(String line, Headers headers, String body) {}

    final List<Seen> seen = new CopyOnWriteArrayList<>();
    HttpServer server;
    Gate gate;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.start();
        serve("/", 204, new byte[0]);
    }

    @AfterEach
    void stop() {
        if (gate != null) {
            gate.close();
        }
        server.stop(0);
    }

    HttpToolset.Builder api() {
        return HttpToolset.builder("http://127.0.0.1:" + server.getAddress().getPort() + "/api/")
                .header("Authorization", "Bearer " + TOKEN)
                .maxResponse(ByteSize.kibibytes(1));
    }

    void open(HttpToolset.Builder api) {
        gate = Gate.builder().inMemoryStore().toolset(api.build()).build();
    }

    void serve(String path, int status, byte[] body, String... headers) {
        server.createContext(path, exchange -> {
            seen.add(new Seen(
                    exchange.getRequestMethod() + " " + exchange.getRequestURI(),
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
            for (int i = 0; i < headers.length; i += 2) {
                exchange.getResponseHeaders().add(headers[i], headers[i + 1]);
            }
            exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
            try (exchange) {
                exchange.getResponseBody().write(body);
            }
        });
    }

    /** The arguments are JSON with single quotes. */
    ToolResult call(String tool, String arguments) {
        return gate.call(tool, Json.parseObject(arguments.replace('\'', '"')));
    }

    Seen sent(String tool, String arguments) {
        ToolResult result = call(tool, arguments);
        assertThat(result.isError()).as(result.text()).isFalse();
        return seen.get(seen.size() - 1);
    }
}
