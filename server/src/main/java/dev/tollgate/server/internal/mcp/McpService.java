package dev.tollgate.server.internal.mcp;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.PublishedTool;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.thread.Lazy;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import tools.jackson.core.json.JsonFactory;

/** MCP for any transport: reads messages, queues calls, and answers each request exactly once. */
public final class McpService {

    static final String FAILED = "The server failed. Its log has the cause.";

    /** For cancelled calls to stop their work and write their receipts. */
    private static final Duration WIND_UP = Duration.ofSeconds(5);

    private final Gate gate;
    private final ToolMethods tools;
    private final ParkedCalls parked;
    private final ToolContext.Registration changes;
    private final SdkMapper mapper = new SdkMapper();
    private final Lazy<McpProtocol> modern;
    private final ServerLimits limits;
    private final JsonFactory parser;
    private final CallQueue queue;
    private final Set<McpRequest> active = new HashSet<>();
    private final Set<ToolListWatch> watches = ConcurrentHashMap.newKeySet();
    private boolean draining;

    public McpService(Gate gate, ServerLimits limits) {
        this.gate = gate;
        this.limits = limits;
        this.tools = new ToolMethods(gate);
        this.parked = new ParkedCalls(tools);
        this.modern = new Lazy<>(() -> new ModernProtocol(tools, parked, mapper));
        this.parser = Json.factory(limits.maxDepth);
        this.queue = new CallQueue(limits);
        this.changes = gate.onToolsChanged(this::announceChanges);
    }

    /** Does the slow first binding of a handshake, which a second core can do while config is read. */
    public static void prime() {
        LegacySession.prime();
    }

    static Map<String, Object> capabilities(boolean tellsOfChanges) {
        return Json.object("tools", tellsOfChanges ? Map.of("listChanged", true) : Map.of(), "logging", Map.of());
    }

    public ServerLimits limits() {
        return limits;
    }

    /** @throws RpcError if the bytes are not a JSON-RPC message */
    public RpcMessage parse(byte[] bytes) {
        return RpcMessage.parse(parser, bytes);
    }

    /** The schema of the tool that a request names, or an empty one if the caller sees no such tool. */
    public Map<String, Object> inputSchema(RpcMessage request, Principal principal) {
        return named(request, principal)
                .map(entry -> entry.tool().inputSchema())
                .orElse(Map.of());
    }

    /** Whether the caller may see the tool that a request names. */
    public boolean shows(RpcMessage request, Principal principal) {
        return named(request, principal).isPresent();
    }

    private Optional<PublishedTool> named(RpcMessage request, Principal principal) {
        return Optional.ofNullable(gate.published().get(Json.string(request.params(), "name")))
                .filter(tool -> tool.isVisibleTo(principal));
    }

    public McpProtocol modern() {
        return request -> modern.get().respond(request);
    }

    public LegacySession newSession() {
        return new LegacySession(tools, mapper, true);
    }

    /** For older clients of a server that keeps no sessions. */
    public McpProtocol sessionless() {
        return request -> new LegacySession(tools, mapper, false).respond(request);
    }

    public ToolListWatch watchTools(Principal viewer) {
        return new ToolListWatch(tools, watches, viewer);
    }

    /** Tells each listening client whose list of tools is no longer what it was. */
    public void announceChanges() {
        watches.forEach(ToolListWatch::check);
    }

    /** Queues a tool call. Any other request is answered on this thread, so that a full queue does not delay it. */
    public void serve(McpRequest request, McpProtocol protocol, RequestsInFlight inFlight) {
        serve(request, protocol, inFlight, null);
    }

    /** The same, but a call that need not wait for its turn runs on the thread that {@code starter} gives. */
    public void serve(McpRequest request, McpProtocol protocol, RequestsInFlight inFlight, @Nullable Executor starter) {
        if (!request.message().method().equals("tools/call")) {
            Map<String, Object> response = respond(request, protocol);
            if (request.message().method().equals(Subscription.METHOD) && response.containsKey("result")) {
                Subscription.open(request, response, watchTools(request.origin().viewer()), inFlight);
            } else {
                request.finish(response);
            }
            return;
        }
        if (!admit(request)) {
            refuse(request, "The server is shutting down, and did not run this call. Send it again in a moment.");
            return;
        }
        inFlight.add(request);
        Runnable done = () -> {
            inFlight.remove(request);
            synchronized (active) {
                active.remove(request);
                active.notifyAll();
            }
        };
        boolean queued = queue.offer(
                request.origin().principal().name(),
                request.message().size(),
                () -> {
                    try {
                        request.finish(respond(request, protocol));
                    } finally {
                        done.run();
                    }
                },
                starter);
        if (!queued) {
            done.run();
            refuse(
                    request,
                    "The server is busy: your share of its queue of " + limits.queuedCalls
                            + " calls is full. Wait for earlier calls, then send this one again.");
        }
    }

    private boolean admit(McpRequest request) {
        synchronized (active) {
            return !draining && active.add(request);
        }
    }

    private static void refuse(McpRequest request, String reason) {
        Map<String, Object> result = McpForms.result(ToolResult.error(ErrorCode.BUSY, reason), null);
        if (request.message().isModern()) {
            result.put("resultType", "complete");
        }
        request.finish(Json.object("jsonrpc", "2.0", "id", request.message().id(), "result", result));
    }

    private static Map<String, Object> respond(McpRequest request, McpProtocol protocol) {
        try {
            return protocol.respond(request);
        } catch (RpcError e) {
            return e.response(request.message().id());
        } catch (RuntimeException | Error e) {
            LoggerFactory.getLogger(McpService.class).error("A request failed", e);
            return new RpcError(RpcError.INTERNAL_ERROR, FAILED)
                    .response(request.message().id());
        }
    }

    public boolean isDraining() {
        synchronized (active) {
            return draining;
        }
    }

    /** Takes no more calls, lets those in flight finish, and at the limit cancels the rest, which are still answered. */
    public void drain() {
        synchronized (active) {
            draining = true;
        }
        changes.close();
        watches.forEach(ToolListWatch::end);
        awaitIdle(limits.drain).forEach(McpRequest::cancel);
        awaitIdle(WIND_UP);
        parked.cancelAll(WIND_UP);
        queue.close();
    }

    private List<McpRequest> awaitIdle(Duration limit) {
        long end = System.nanoTime() + limit.toNanos();
        synchronized (active) {
            try {
                while (!active.isEmpty() && end - System.nanoTime() > 0) {
                    TimeUnit.NANOSECONDS.timedWait(active, end - System.nanoTime());
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            return List.copyOf(active);
        }
    }
}
