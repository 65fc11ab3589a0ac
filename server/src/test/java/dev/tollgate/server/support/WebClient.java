package dev.tollgate.server.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.json.Json;
import dev.tollgate.testkit.Together;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** A client over streamable HTTP. */
public final class WebClient extends Client {
    public static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public final Map<String, String> headers = new ConcurrentHashMap<>();
    private final URI endpoint;
    private final HttpClient http;
    private final Map<Object, CompletableFuture<HttpResponse<InputStream>>> open = new ConcurrentHashMap<>();

    public WebClient(boolean modern, URI endpoint) {
        this(modern, endpoint, HTTP);
    }

    public WebClient(boolean modern, URI endpoint, HttpClient http) {
        super(modern);
        this.endpoint = endpoint;
        this.http = http;
    }

    public WebClient bearer(String token) {
        headers.put("Authorization", "Bearer " + token);
        return this;
    }

    @Override
    public void send(Map<String, Object> message) {
        Map<String, String> all = new HashMap<>(headers);
        if (modern) {
            all.putAll(Map.of(
                    "MCP-Protocol-Version",
                    "2026-07-28",
                    "Mcp-Method",
                    Json.string(message, "method"),
                    "Mcp-Name",
                    Json.string(Json.asObject(message.get("params")), "name")));
        }
        CompletableFuture<HttpResponse<InputStream>> pending = http.sendAsync(
                request("POST", endpoint, Json.write(message), all), HttpResponse.BodyHandlers.ofInputStream());
        Object id = message.getOrDefault("id", "");
        open.put(id, pending);
        Future<?> unused = Together.start(() -> {
            try {
                read(pending.get());
            } catch (ExecutionException | UncheckedIOException e) {
                receive(Json.write(Json.object("id", id, "lost", e.toString())));
            }
            return null;
        });
    }

    private void read(HttpResponse<InputStream> response) {
        response.headers().firstValue("Mcp-Session-Id").ifPresent(session -> headers.put("Mcp-Session-Id", session));
        new BufferedReader(new InputStreamReader(response.body(), UTF_8))
                .lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("event:") && !line.startsWith(":"))
                .forEach(line -> receive(line.replaceFirst("^data: ", "")));
    }

    /** Opens the session's stream. Returns what completes when the server has ended it. */
    public Future<?> listen() {
        HttpResponse<InputStream> stream = http.sendAsync(
                        request("GET", endpoint, "", headers), HttpResponse.BodyHandlers.ofInputStream())
                .join();
        assertThat(stream.statusCode()).isEqualTo(200);
        return Together.start(() -> {
            read(stream);
            return null;
        });
    }

    /** Under 2026-07-28, hanging up is the way to cancel. */
    @Override
    public void cancel(long id) {
        if (!modern) {
            super.cancel(id);
        } else if (open.containsKey(id)) {
            hangUp(id);
        }
    }

    public void hangUp(long id) {
        try {
            open.get(id).join().body().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        open.values().forEach(pending -> pending.cancel(true));
    }

    public static HttpResponse<String> fetch(String method, URI address, String body, Map<String, String> headers) {
        return HTTP.sendAsync(request(method, address, body, headers), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public static HttpResponse<String> get(URI address, String token) {
        return fetch("GET", address, "", token.isEmpty() ? Map.of() : Map.of("Authorization", "Bearer " + token));
    }

    private static HttpRequest request(String method, URI address, String body, Map<String, String> headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(address)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Content-Type", "application/json")
                .header("Accept", "application/json, text/event-stream");
        headers.forEach(request::setHeader);
        return request.build();
    }
}
