package dev.tollgate.server.internal.mcp;

import static java.util.Objects.requireNonNull;

import dev.tollgate.LogLevel;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.json.Json;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.server.McpRequestHandler;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpServerSession;
import io.modelcontextprotocol.spec.McpServerTransport;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** One client of the protocol that opens with {@code initialize}, up to 2025-11-25, on the SDK's session. */
public final class LegacySession implements McpProtocol {
    /** Newest first. */
    public static final List<String> VERSIONS = List.of("2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");

    private static final String REQUEST = "request";
    private static final Duration QUESTION_LIFETIME = Duration.ofHours(1);

    private final ToolMethods tools;
    private final SdkMapper mapper;
    private final McpServerSession session;
    private final boolean kept;

    /** The SDK sends its requests on the asking thread, but outside the Reactor context that says whose they are. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<McpRequest> asking = new ThreadLocal<>();

    private volatile boolean showsForms;
    private volatile Optional<LogLevel> logLevel = Optional.empty();

    /** @param kept whether it outlives one request, and so can be told of changes */
    LegacySession(ToolMethods tools, SdkMapper mapper, boolean kept) {
        this.kept = kept;
        this.tools = tools;
        this.mapper = mapper;
        session = new McpServerSession(
                "",
                QUESTION_LIFETIME,
                new Replies(),
                this::initialize,
                Map.of(
                        "ping",
                        handler(request -> Map.of()),
                        "logging/setLevel",
                        handler(this::setLevel),
                        "tools/list",
                        handler(tools::list)),
                Map.of(McpSchema.METHOD_NOTIFICATION_INITIALIZED, (exchange, params) -> Mono.empty()));
        // The SDK holds requests back until this notification. No request here depends on it, and not all clients send
        // it.
        session.handle(new McpSchema.JSONRPCNotification(McpSchema.METHOD_NOTIFICATION_INITIALIZED))
                .block();
    }

    static void prime() {
        new SdkMapper()
                .convertValue(
                        Map.of("protocolVersion", VERSIONS.get(0), "capabilities", Map.of()),
                        McpSchema.InitializeRequest.class);
    }

    @Override
    public Map<String, Object> respond(McpRequest request) {
        RpcMessage message = request.message();
        // The session would only route it, at a cost that shows in every call.
        if (message.method().equals(McpSchema.METHOD_TOOLS_CALL)) {
            return Json.object("jsonrpc", "2.0", "id", message.id(), "result", call(request));
        }
        if (message.method().equals(McpSchema.METHOD_INITIALIZE)
                && !(message.params().get("protocolVersion") instanceof String)) {
            throw new RpcError(RpcError.INVALID_PARAMS, "initialize needs a \"protocolVersion\".");
        }
        AtomicReference<McpSchema.JSONRPCResponse> answer = new AtomicReference<>();
        session.handle(new McpSchema.JSONRPCRequest(message.method(), message.id(), message.params()))
                .contextWrite(Context.of(
                        McpTransportContext.KEY,
                        McpTransportContext.create(Map.of(REQUEST, request)),
                        AtomicReference.class,
                        answer))
                .block();
        McpSchema.JSONRPCResponse response = requireNonNull(answer.get());
        if (response.error() != null) {
            throw new RpcError(
                    response.error().code(),
                    response.error().message(),
                    response.error().data(),
                    null);
        }
        return Json.object("jsonrpc", "2.0", "id", message.id(), "result", plain(response.result()));
    }

    /** Takes the client's answer to a question of ours. Any other response is ignored. */
    public void accept(RpcMessage response) {
        if (response.id() instanceof String id) {
            session.handle(McpSchema.JSONRPCResponse.result(
                            id, Json.asObject(response.json().get("result"))))
                    .block();
        }
    }

    private Mono<McpSchema.InitializeResult> initialize(McpSchema.InitializeRequest hello) {
        McpSchema.ClientCapabilities.Elicitation forms =
                hello.capabilities() == null ? null : hello.capabilities().elicitation();
        showsForms = forms != null && (forms.form() != null || forms.url() == null);
        String version = VERSIONS.contains(hello.protocolVersion()) ? hello.protocolVersion() : VERSIONS.get(0);
        return Mono.deferContextual(context -> Mono.just(new McpSchema.InitializeResult(
                version,
                McpSchema.ServerCapabilities.builder().build(),
                McpSchema.Implementation.builder("tollgate", Version.CURRENT).build(),
                tools.instructions(request(context)),
                null)));
    }

    private Object plain(Object result) {
        if (result instanceof McpSchema.InitializeResult hello) {
            return Json.object(
                    "protocolVersion",
                    hello.protocolVersion(),
                    "capabilities",
                    McpService.capabilities(kept),
                    "serverInfo",
                    Json.object(
                            "name",
                            hello.serverInfo().name(),
                            "version",
                            hello.serverInfo().version()),
                    "instructions",
                    hello.instructions());
        }
        return result;
    }

    private Map<String, Object> setLevel(McpRequest request) {
        logLevel = Optional.of(McpRequest.level(request.message().params().get("level")));
        return Map.of();
    }

    private Map<String, Object> call(McpRequest request) {
        request.logFrom(() -> logLevel);
        if (showsForms && request.outlet().streams()) {
            request.askWith((question, onReply) -> ask(request, question, onReply), null);
        }
        return tools.call(request);
    }

    private boolean ask(McpRequest request, ClientChannel.Question question, Consumer<ClientChannel.Reply> onReply) {
        asking.set(request);
        session.sendRequest(
                        "elicitation/create",
                        Json.object("message", question.message(), "requestedSchema", question.schema()),
                        new TypeRef<Map<String, Object>>() {})
                .onErrorReturn(Map.of())
                .subscribe(answer -> onReply.accept(new ClientChannel.Reply(
                        question.ticket(), Json.string(answer, "action"), Json.asObject(answer.get("content")))));
        asking.remove();
        return true;
    }

    private static McpRequestHandler<Map<String, Object>> handler(Function<McpRequest, Map<String, Object>> method) {
        return (exchange, params) -> {
            try {
                return Mono.just(
                        method.apply((McpRequest) exchange.transportContext().get(REQUEST)));
            } catch (RpcError e) {
                return Mono.error(
                        new McpError(new McpSchema.JSONRPCResponse.JSONRPCError(e.code(), e.getMessage(), e.data())));
            } catch (RuntimeException e) {
                // The SDK would quote the exception to the client.
                LoggerFactory.getLogger(LegacySession.class).error("A request failed", e);
                return Mono.error(new McpError(
                        new McpSchema.JSONRPCResponse.JSONRPCError(RpcError.INTERNAL_ERROR, McpService.FAILED, null)));
            }
        };
    }

    private static McpRequest request(ContextView context) {
        return (McpRequest)
                context.<McpTransportContext>get(McpTransportContext.KEY).get(REQUEST);
    }

    /** Routes what the session sends to the request that caused it. */
    private final class Replies implements McpServerTransport {
        @Override
        public Mono<Void> sendMessage(McpSchema.JSONRPCMessage message) {
            return Mono.deferContextual(context -> {
                if (message instanceof McpSchema.JSONRPCRequest question) {
                    requireNonNull(asking.get())
                            .outlet()
                            .send(Json.object(
                                    "jsonrpc",
                                    "2.0",
                                    "id",
                                    question.id(),
                                    "method",
                                    question.method(),
                                    "params",
                                    question.params()));
                } else {
                    context.<AtomicReference<Object>>get(AtomicReference.class).set(message);
                }
                return Mono.empty();
            });
        }

        @Override
        public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
            try {
                return mapper.convertValue(data, type);
            } catch (RuntimeException e) {
                throw new McpError(new McpSchema.JSONRPCResponse.JSONRPCError(
                        RpcError.INVALID_PARAMS, "The parameters do not have the form that MCP specifies.", null));
            }
        }

        @Override
        public Mono<Void> closeGracefully() {
            return Mono.empty();
        }
    }
}
