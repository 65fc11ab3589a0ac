package dev.tollgate.server.internal.mcp;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ErrorCode;
import dev.tollgate.LogLevel;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.json.Json;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.modern.JsonRpc;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.McpSchema;
import io.modelcontextprotocol.modern.server.McpAsyncResponse;
import io.modelcontextprotocol.modern.server.McpFeature;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.McpServer;
import io.modelcontextprotocol.modern.server.McpTransportResponse;
import io.modelcontextprotocol.modern.server.RequestStateCodec;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** MCP 2026-07-28, which has no sessions, on the SDK's server for it. */
final class ModernProtocol implements McpProtocol {
    private static final String REQUEST = "request";
    private static final String APPROVAL = "approval";
    private static final String FORM = "form";

    private record Complete(Map<String, Object> json) implements McpSchema.Result, SdkMapper.Plain {
        Complete {
            json.put("resultType", "complete");
        }

        @Override
        public String resultType() {
            return "complete";
        }

        @Override
        public Map<String, Object> meta() {
            return Json.asObject(json.get("_meta"));
        }
    }

    private final ToolMethods tools;
    private final ParkedCalls parked;
    private final SdkMapper mapper;
    private final McpServer server;

    ModernProtocol(ToolMethods tools, ParkedCalls parked, SdkMapper mapper) {
        this.parked = parked;
        this.tools = tools;
        this.mapper = mapper;
        this.server = McpServer.builder()
                .serverInfo(McpSchema.Implementation.builder("tollgate", Version.CURRENT)
                        .build())
                .jsonMapper(mapper)
                .requestStateCodec(new Tickets())
                .discoverCache(0, McpSchema.CacheScope.PRIVATE)
                .feature(new ToolsFeature())
                .build();
    }

    @Override
    public Map<String, Object> respond(McpRequest request) {
        RpcMessage message = request.message();
        McpTransportResponse outcome = server.handleBlocking(
                        McpTransportContext.create(Map.of(REQUEST, request)),
                        new JsonRpc.JSONRPCRequest(
                                message.method(), message.id(), message.json().get("params")))
                .block();
        if (outcome instanceof McpTransportResponse.Error failure) {
            JsonRpc.JSONRPCResponse.JSONRPCError error = failure.response().error();
            throw new RpcError(error.code(), error.message(), error.data(), null);
        }
        Map<String, Object> result = mapper.toObject(((McpTransportResponse.Result) requireNonNull(outcome))
                .response()
                .result());
        if (message.method().equals("server/discover")) {
            // The SDK's answer is the same for every caller, and has no word for logging.
            result.putAll(Json.object(
                    "capabilities", McpService.capabilities(true), "instructions", tools.instructions(request)));
        }
        return Json.object("jsonrpc", "2.0", "id", message.id(), "result", result);
    }

    private McpSchema.Result list(McpRequest request) {
        Map<String, Object> result = tools.list(request);
        result.putAll(Json.object("ttlMs", 60_000, "cacheScope", "private"));
        return new Complete(result);
    }

    private McpSchema.Result call(McpRequest request, McpRequestContext context) {
        Object level = request.message().meta().get(McpSchema.MetaKeys.LOG_LEVEL);
        Optional<LogLevel> lowest = Optional.ofNullable(level).map(McpRequest::level);
        request.logFrom(() -> lowest);
        if (request.message().params().get("requestState") instanceof String ticket) {
            if (ParkedCalls.isTicket(ticket)) {
                return answer(
                        parked.resume(request, ticket, reply(request.message().params())));
            }
            tools.checkTicket(request, ticket);
        }
        AtomicReference<ClientChannel.Question> asked = new AtomicReference<>();
        if (context.clientCapabilities().supportsElicitationForm()) {
            request.askWith(
                    (question, onReply) -> {
                        asked.set(question);
                        return false;
                    },
                    reply(request.message().params()));
        }
        ParkedCalls.Step step = request.canAsk() && tools.mayAsk(request)
                ? parked.start(request)
                : new ParkedCalls.Step(null, tools.call(request));
        boolean waits = ErrorCode.APPROVAL_PENDING
                .wireName()
                .equals(Json.asObject(step.result().get("_meta")).get(McpForms.ERROR_META));
        return answer(waits ? new ParkedCalls.Step(asked.get(), step.result()) : step);
    }

    private static McpSchema.Result answer(ParkedCalls.Step step) {
        ClientChannel.Question question = step.question();
        if (question == null) {
            return new Complete(step.result());
        }
        return McpSchema.InputRequiredResult.builder()
                .elicit(
                        ParkedCalls.isTicket(question.ticket()) ? FORM : APPROVAL,
                        McpSchema.ElicitFormRequest.builder(question.message(), question.schema())
                                .build())
                .requestState(question.ticket())
                .meta(Json.asObject(step.result().get("_meta")))
                .build();
    }

    private static ClientChannel.@Nullable Reply reply(Map<String, Object> params) {
        Map<String, Object> answer = Json.asObject(Json.asObject(params.get("inputResponses"))
                .get(ParkedCalls.isTicket(Json.string(params, "requestState")) ? FORM : APPROVAL));
        return answer.isEmpty()
                ? null
                : new ClientChannel.Reply(
                        Json.string(params, "requestState"),
                        Json.string(answer, "action"),
                        Json.asObject(answer.get("content")));
    }

    private final class ToolsFeature implements McpFeature {
        @Override
        public Set<String> methods() {
            return Set.of("tools/list", "tools/call", Subscription.METHOD);
        }

        @Override
        public Set<String> inputRequiredMethods() {
            return Set.of("tools/call");
        }

        @Override
        public void capabilities(McpSchema.ServerCapabilities.Builder capabilities) {
            capabilities.tools(false);
        }

        @Override
        public Mono<McpAsyncResponse<McpSchema.Result>> handle(McpRequestContext context, Object params) {
            McpRequest request = (McpRequest) context.transportContext().get(REQUEST);
            try {
                return Mono.just(McpAsyncResponse.result(
                        switch (context.method()) {
                            case "tools/list" -> list(request);
                            case Subscription.METHOD -> new Complete(Json.object("_meta", Subscription.meta(request)));
                            default -> call(request, context);
                        }));
            } catch (RpcError e) {
                return Mono.error(new McpException(e.code(), e.getMessage(), e.data()));
            }
        }
    }

    /** The state is a random ticket that the store checks, so any replica can take the retry and no seal is needed. */
    private static final class Tickets implements RequestStateCodec {
        @Override
        public String seal(McpRequestContext context, String state) {
            return state;
        }

        @Override
        public String open(McpRequestContext context, String state) {
            return state;
        }
    }
}
