package dev.tollgate.mcp.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.client.RelayContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.mcp.internal.UpstreamFailure.Kind;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One connection to another server, in whichever era of MCP it speaks. Thread-safe. */
final class UpstreamSession implements AutoCloseable {
    static final String MODERN = "2026-07-28";

    private static final List<String> OLDER = List.of("2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");
    private static final Map<String, Object> CLIENT = Json.object(
            "name",
            "tollgate",
            "version",
            requireNonNullElse(UpstreamSession.class.getPackage().getImplementationVersion(), "0"));
    private static final Map<String, Object> CAPABILITIES = Map.of("elicitation", Map.of("form", Map.of()));
    /** {@code npx} may first download the server. */
    private static final Duration TO_START = Duration.ofMinutes(3);

    private static final Duration TO_LIST = Duration.ofSeconds(30);
    private static final int MAX_TOOLS = 5000;
    private static final int MAX_ROUNDS = 32;

    final UpstreamRpc rpc;
    private final UpstreamTransport transport;
    private final boolean overHttp;
    private final ThreadPoolExecutor senders = Threads.pool("upstream-send", 64);
    private volatile boolean modern;

    interface Connector {
        UpstreamTransport connect(UpstreamRpc rpc) throws UpstreamFailure;
    }

    UpstreamSession(UpstreamConfig config, Connector connector, UpstreamLog log, Runnable toolsChanged)
            throws UpstreamFailure {
        rpc = new UpstreamRpc(log, config.messageLimit(), toolsChanged, this::sendLater);
        overHttp = config.url() != null;
        transport = connector.connect(rpc);
    }

    /**
     * Over HTTP the newer era is tried first, as it needs no session. Over stdio the older is, as some servers end at a
     * first message that they do not know.
     */
    void open() throws UpstreamFailure, InterruptedException {
        try {
            greet(overHttp);
        } catch (UpstreamFailure first) {
            if (rpc.ended().isDone() || first.kind == Kind.LATE) {
                throw first;
            }
            greet(!overHttp);
        }
    }

    private void greet(boolean asModern) throws UpstreamFailure, InterruptedException {
        modern = asModern;
        if (asModern) {
            Map<String, Object> hello = request("server/discover", Map.of(), TO_LIST);
            if (!Json.asList(hello.get("supportedVersions")).contains(MODERN)) {
                throw new UpstreamFailure(Kind.ERROR, "speaks no version of MCP that Tollgate does");
            }
            if (Boolean.TRUE.equals(capability(hello, "tools").get("listChanged"))) {
                subscribe();
            }
            return;
        }
        Map<String, Object> hello = request(
                "initialize",
                Json.object("protocolVersion", OLDER.get(0), "capabilities", CAPABILITIES, "clientInfo", CLIENT),
                TO_START);
        String version = Json.string(hello, "protocolVersion");
        if (!OLDER.contains(version)) {
            throw new UpstreamFailure(Kind.ERROR, "speaks MCP " + Texts.cut(version, 40) + ", which Tollgate does not");
        }
        transport.agreed(version);
        transport.send(Json.object("jsonrpc", "2.0", "method", "notifications/initialized"));
        transport.listen();
        if (Json.asObject(hello.get("capabilities")).containsKey("logging")) {
            try {
                request("logging/setLevel", Map.of("level", "debug"), TO_LIST);
            } catch (UpstreamFailure e) {
                LoggerFactory.getLogger(UpstreamSession.class).debug("A server kept its log level", e);
            }
        }
    }

    private static Map<String, Object> capability(Map<String, Object> hello, String name) {
        return Json.asObject(Json.asObject(hello.get("capabilities")).get(name));
    }

    /** If the subscription ends, a change is still found by the regular look at the list. */
    private void subscribe() throws UpstreamFailure, InterruptedException {
        UpstreamRpc.Pending request = rpc.open(null);
        Future<?> unused = request.result().whenComplete((result, failure) -> rpc.close(request));
        start(request, "subscriptions/listen", Map.of("notifications", Map.of("toolsListChanged", true)), Map.of());
    }

    /** By name. */
    Map<String, Map<String, Object>> listTools() throws UpstreamFailure, InterruptedException {
        Map<String, Map<String, Object>> tools = new LinkedHashMap<>();
        String cursor = "";
        for (int pages = 0; pages == 0 || !cursor.isEmpty(); pages++) {
            if (pages > MAX_TOOLS || tools.size() > MAX_TOOLS) {
                throw new UpstreamFailure(Kind.ERROR, "lists over " + MAX_TOOLS + " tools, which is the limit");
            }
            Map<String, Object> page =
                    request("tools/list", cursor.isEmpty() ? Map.of() : Map.of("cursor", cursor), TO_LIST);
            Json.asList(page.get("tools")).stream()
                    .map(Json::asObject)
                    .forEach(tool -> tools.putIfAbsent(Json.string(tool, "name"), tool));
            cursor = Json.string(page, "nextCursor");
        }
        tools.remove("");
        return tools;
    }

    /** In 2026-07-28 a server that needs input ends the request, and is sent the call again with the answers. */
    Map<String, Object> call(Map<String, Object> tool, Map<String, Object> arguments, RelayContext caller)
            throws UpstreamFailure, InterruptedException {
        Map<String, Object> params = Json.object("name", tool.get("name"), "arguments", arguments);
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Map<String, Object> result;
            try {
                result = request(
                        "tools/call",
                        params,
                        Json.asObject(tool.get("inputSchema")),
                        caller,
                        caller.remaining().plusSeconds(1));
            } catch (UpstreamFailure e) {
                throw round > 0 && e.kind == Kind.NOT_SENT
                        ? new UpstreamFailure(Kind.LOST, String.valueOf(e.getMessage()))
                        : e;
            }
            if (!"input_required".equals(result.get("resultType"))) {
                return result;
            }
            Map<String, Object> answers = new LinkedHashMap<>();
            for (Map.Entry<String, Object> wanted :
                    Json.asObject(result.get("inputRequests")).entrySet()) {
                Map<String, Object> question = Json.asObject(wanted.getValue());
                if (!"elicitation/create".equals(question.get("method"))) {
                    throw new UpstreamFailure(
                            Kind.ERROR, "needs " + question.get("method") + ", which Tollgate does not pass on");
                }
                answers.put(
                        wanted.getKey(),
                        await(
                                UpstreamRpc.elicit(caller, Json.asObject(question.get("params"))),
                                caller.remaining().plusSeconds(1)));
            }
            params = Json.object(
                    "name",
                    tool.get("name"),
                    "arguments",
                    arguments,
                    "inputResponses",
                    answers.isEmpty() ? null : answers,
                    "requestState",
                    result.get("requestState"));
        }
        throw new UpstreamFailure(
                Kind.ERROR, "asked for input " + MAX_ROUNDS + " times in one call, which is the limit");
    }

    private Map<String, Object> request(String method, Map<String, Object> params, Duration time)
            throws UpstreamFailure, InterruptedException {
        return request(method, params, Map.of(), null, time);
    }

    private Map<String, Object> request(
            String method,
            Map<String, Object> params,
            Map<String, Object> schema,
            @Nullable RelayContext caller,
            Duration time)
            throws UpstreamFailure, InterruptedException {
        UpstreamRpc.Pending request = rpc.open(caller);
        Runnable hangUp = null;
        try {
            hangUp = start(request, method, params, schema);
            return await(request.result(), time);
        } finally {
            rpc.close(request);
            if (hangUp != null && request.result().cancel(false)) {
                hangUp.run();
                // In 2026-07-28 over HTTP, hanging up is the cancellation.
                if (!(modern && overHttp) && !method.equals("initialize")) {
                    sendLater(Json.object(
                            "jsonrpc",
                            "2.0",
                            "method",
                            "notifications/cancelled",
                            "params",
                            Map.of("requestId", request.id())));
                }
            }
        }
    }

    private Runnable start(
            UpstreamRpc.Pending request, String method, Map<String, Object> params, Map<String, Object> schema)
            throws UpstreamFailure, InterruptedException {
        Map<String, Object> meta = Json.object("progressToken", request.caller() == null ? null : request.id());
        if (modern) {
            meta.putAll(Json.object(
                    "io.modelcontextprotocol/protocolVersion", MODERN,
                    "io.modelcontextprotocol/clientInfo", CLIENT,
                    "io.modelcontextprotocol/clientCapabilities", CAPABILITIES,
                    "io.modelcontextprotocol/logLevel", request.caller() == null ? null : "debug"));
        }
        Map<String, Object> whole = new LinkedHashMap<>(params);
        whole.putAll(Json.object("_meta", meta.isEmpty() ? null : meta));
        return transport.request(
                request,
                Json.object("jsonrpc", "2.0", "id", request.id(), "method", method, "params", whole),
                modern && overHttp ? MirroredHeaders.of(method, params, schema) : Map.of());
    }

    private static Map<String, Object> await(CompletableFuture<Map<String, Object>> answer, Duration time)
            throws UpstreamFailure, InterruptedException {
        try {
            return answer.get(time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new UpstreamFailure(Kind.LATE, "gave no answer within " + Durations.format(time));
        } catch (ExecutionException e) {
            throw e.getCause() instanceof UpstreamFailure failure
                    ? failure
                    : new UpstreamFailure(Kind.LOST, Texts.reason(e));
        }
    }

    /** The thread that reads must never wait for a write. */
    private void sendLater(Map<String, Object> message) {
        try {
            senders.execute(() -> {
                try {
                    transport.send(message);
                } catch (UpstreamFailure | InterruptedException e) {
                    LoggerFactory.getLogger(UpstreamSession.class).debug("A message to another server was lost", e);
                }
            });
        } catch (RejectedExecutionException e) {
            LoggerFactory.getLogger(UpstreamSession.class).debug("A message to another server was dropped", e);
        }
    }

    @Override
    public void close() {
        rpc.end("was stopped");
        senders.shutdown();
        transport.close();
    }
}
