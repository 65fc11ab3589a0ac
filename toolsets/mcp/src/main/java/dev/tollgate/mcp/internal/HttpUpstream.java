package dev.tollgate.mcp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.mcp.internal.UpstreamFailure.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** A server that speaks streamable HTTP. No redirect is followed, so its headers reach no other address. */
final class HttpUpstream implements UpstreamTransport {
    private static final String SESSION = "Mcp-Session-Id";
    private static final String EVENTS = "text/event-stream";
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int MAX_STREAMS = 1024;
    private static final int ERROR_LENGTH = 2000;

    private final HttpClient client;
    private final URI url;
    private final Map<String, String> common = new ConcurrentHashMap<>();
    private final long limit;
    private final UpstreamRpc rpc;
    private final ThreadPoolExecutor threads = Threads.pool("upstream-http", MAX_STREAMS);
    private final Set<Flight> flights = ConcurrentHashMap.newKeySet();

    HttpUpstream(UpstreamConfig config, HttpClient client, UpstreamRpc rpc) {
        this.client = client;
        this.url = URI.create(requireNonNull(config.url()));
        this.limit = config.messageLimit().bytes();
        this.rpc = rpc;
        common.putAll(requireNonNullElse(config.headers(), Map.of()));
    }

    static HttpClient newClient() {
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(PATIENCE)
                .build();
    }

    /** No message quotes a value, which may be a credential. */
    static void check(String url, Map<String, String> headers) {
        HttpRequest.Builder request;
        try {
            request = HttpRequest.newBuilder(URI.create(url));
        } catch (IllegalArgumentException e) {
            throw new ConfigException("url", "This must be an http or https URL, such as https://mcp.example/mcp.");
        }
        if (URI.create(url).getRawUserInfo() != null) {
            throw new ConfigException(
                    "url", "A user and password in the URL would not be sent. Give an Authorization header.");
        }
        headers.forEach((name, value) -> {
            try {
                request.header(name, value);
            } catch (IllegalArgumentException e) {
                throw new ConfigException(
                        "headers." + name, "This header cannot be set, or its value has a line break.");
            }
        });
    }

    @Override
    public void agreed(String version) {
        common.put("MCP-Protocol-Version", version);
    }

    @Override
    public Runnable request(UpstreamRpc.Pending request, Map<String, Object> message, Map<String, String> headers)
            throws UpstreamFailure {
        return fly(
                flight -> {
                    EventStream events = new EventStream();
                    try {
                        exchange(post(message, headers).build(), flight, request, events);
                        // An older server may end a stream early, and expect it to be taken up where it stopped.
                        while (!request.result().isDone()
                                && !flight.stopped
                                && !events.lastId().isEmpty()) {
                            Thread.sleep(events.retryMillis());
                            try {
                                exchange(get(events), flight, request, events);
                            } catch (UpstreamFailure e) {
                                throw new UpstreamFailure(Kind.LOST, String.valueOf(e.getMessage()));
                            }
                        }
                        request.fail(Kind.LOST, "ended its stream without an answer");
                    } catch (UpstreamFailure e) {
                        request.result().completeExceptionally(e);
                        if (e.kind == Kind.NOT_SENT) {
                            rpc.end(String.valueOf(e.getMessage()));
                        }
                    }
                },
                request);
    }

    @Override
    public void send(Map<String, Object> message) throws UpstreamFailure, InterruptedException {
        exchange(post(message, Map.of()).timeout(PATIENCE).build(), new Flight(), null, new EventStream());
    }

    @Override
    public void listen() {
        try {
            fly(
                    flight -> {
                        EventStream events = new EventStream();
                        while (!flight.stopped) {
                            try {
                                exchange(get(events), flight, null, events);
                            } catch (UpstreamFailure e) {
                                // A server need not offer this stream, and may refuse it in any way.
                                if (e.kind != Kind.LOST && flight.wasOpen) {
                                    rpc.end(String.valueOf(e.getMessage()));
                                }
                                if (e.kind != Kind.LOST) {
                                    return;
                                }
                            }
                            Thread.sleep(events.retryMillis());
                        }
                    },
                    null);
        } catch (UpstreamFailure e) {
            rpc.end(String.valueOf(e.getMessage()));
        }
    }

    private HttpRequest.Builder post(Map<String, Object> message, Map<String, String> headers) {
        HttpRequest.Builder request = base("application/json, " + EVENTS).setHeader("Content-Type", "application/json");
        headers.forEach(request::setHeader);
        return request.POST(HttpRequest.BodyPublishers.ofString(Json.write(message)));
    }

    private HttpRequest get(EventStream events) {
        HttpRequest.Builder request = base(EVENTS);
        return (events.lastId().isEmpty() ? request : request.setHeader("Last-Event-ID", events.lastId())).build();
    }

    private HttpRequest.Builder base(String accept) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url);
        common.forEach(request::setHeader);
        return request.setHeader("Accept", accept);
    }

    private void exchange(HttpRequest request, Flight flight, UpstreamRpc.@Nullable Pending origin, EventStream events)
            throws UpstreamFailure, InterruptedException {
        try {
            HttpResponse<InputStream> response = client.send(request, HttpResponse.BodyHandlers.ofInputStream());
            try (InputStream body = flight.opened(response.body())) {
                int status = response.statusCode();
                if (status / 100 != 2) {
                    throw refusal(status, body.readNBytes(ERROR_LENGTH), request, origin);
                }
                response.headers().firstValue(SESSION).ifPresent(id -> common.putIfAbsent(SESSION, id));
                if (response.headers().firstValue("Content-Type").orElse("").startsWith(EVENTS)) {
                    flight.wasOpen = true;
                    events.read(body, limit, event -> rpc.receive(event, origin), ends -> rpc.tooLarge(ends, origin));
                } else if (request.method().equals("GET")) {
                    throw new UpstreamFailure(Kind.TURNED_AWAY, "offers no stream");
                } else if (origin != null) {
                    byte[] answer = body.readNBytes((int) limit + 1);
                    if (answer.length > limit) {
                        rpc.tooLarge("", origin);
                    } else {
                        rpc.receive(answer, origin);
                    }
                }
            }
        } catch (ConnectException | HttpConnectTimeoutException | SSLHandshakeException e) {
            throw new UpstreamFailure(
                    Kind.NOT_SENT, "cannot be reached at " + url.getAuthority() + " (" + Texts.reason(e) + ")");
        } catch (IOException e) {
            throw new UpstreamFailure(Kind.LOST, "broke the connection (" + Texts.reason(e) + ")");
        }
    }

    private UpstreamFailure refusal(
            int status, byte[] body, HttpRequest request, UpstreamRpc.@Nullable Pending origin) {
        String text = new String(body, UTF_8);
        boolean inSession = request.headers().firstValue(SESSION).isPresent();
        // The specification says 404 for a session that has ended, but many servers say 400.
        if (inSession
                && (status == 404
                        || (status == 400 && text.toLowerCase(Locale.ROOT).contains("session")))) {
            return new UpstreamFailure(Kind.NOT_SENT, "has ended the session");
        }
        if (origin != null
                && origin.id().equals(Json.asObject(Json.parseOrText(text)).get("id"))) {
            rpc.receive(body, origin);
        }
        String advice = status == 401 || status == 403
                ? ". Check the credential in its headers"
                : status / 100 == 3 ? ". No redirect is followed: give the final URL" : "";
        return new UpstreamFailure(
                status >= 500 ? Kind.LOST : Kind.TURNED_AWAY, "answered with HTTP status " + status + advice);
    }

    private interface Journey {
        void run(Flight flight) throws InterruptedException;
    }

    /** One request's stream, which another thread can end. */
    private static final class Flight {
        volatile boolean stopped;
        volatile boolean wasOpen;
        private @Nullable InputStream body;
        private @Nullable Thread thread;

        synchronized InputStream opened(InputStream stream) throws IOException {
            body = stream;
            if (stopped) {
                stream.close();
            }
            return stream;
        }

        synchronized void runsOn(@Nullable Thread current) {
            thread = current;
        }

        synchronized void stop() {
            stopped = true;
            try {
                if (body != null) {
                    body.close();
                }
            } catch (IOException e) {
                // It is closed already.
            }
            Optional.ofNullable(thread).ifPresent(Thread::interrupt);
        }
    }

    private Runnable fly(Journey journey, UpstreamRpc.@Nullable Pending request) throws UpstreamFailure {
        Flight flight = new Flight();
        flights.add(flight);
        try {
            threads.execute(() -> {
                flight.runsOn(Thread.currentThread());
                try {
                    if (!flight.stopped) {
                        journey.run(flight);
                    }
                } catch (InterruptedException | RuntimeException e) {
                    Optional.ofNullable(request)
                            .ifPresent(lost -> lost.fail(Kind.LOST, "gave no answer (" + Texts.reason(e) + ")"));
                } finally {
                    flight.runsOn(null);
                    flights.remove(flight);
                }
            });
        } catch (RejectedExecutionException e) {
            flights.remove(flight);
            throw new UpstreamFailure(Kind.TURNED_AWAY, "has " + MAX_STREAMS + " streams open, which is the limit");
        }
        return flight::stop;
    }

    @Override
    public void close() {
        flights.forEach(Flight::stop);
        threads.shutdown();
        if (common.containsKey(SESSION)) {
            client.sendAsync(
                            base("*/*").DELETE().timeout(Duration.ofSeconds(1)).build(),
                            HttpResponse.BodyHandlers.discarding())
                    .handle((response, failure) -> true)
                    .completeOnTimeout(false, 1, TimeUnit.SECONDS)
                    .join();
        }
    }
}
