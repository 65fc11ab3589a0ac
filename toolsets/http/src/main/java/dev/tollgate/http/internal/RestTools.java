package dev.tollgate.http.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.thread.Lazy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** Makes tools of an API's allowed operations. */
public final class RestTools implements Toolset {
    private final RestConfig config;
    private final RestEndpoint endpoint;
    private final Duration timeout;
    private final Lazy<RestSender> sender;
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    public RestTools(RestConfig config) {
        this.config = config;
        this.endpoint = new RestEndpoint(config);
        this.timeout = requireNonNullElse(config.timeout(), Duration.ofSeconds(30));
        ByteSize limit = requireNonNullElse(config.maxResponse(), ByteSize.kibibytes(512));
        this.sender = new Lazy<>(() -> new RestSender(endpoint, (int) limit.bytes(), timeout));
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        endpoint.secrets().forEach(context::hideSecret);
        Path document = config.openapi();
        List<RestAction> actions = document == null
                ? ListedRequests.actions(requireNonNull(config.allowedRequests()), endpoint)
                : new OpenApiCatalog(document, endpoint, warnings).actions(requireNonNull(config.allowedOperations()));
        return actions.stream().map(this::tool).toList();
    }

    private Tool tool(RestAction action) {
        return Tool.builder(action.name())
                .description(action.description())
                .inputSchema(action.schema())
                // Only JSON can spell a null, with which a PATCH removes a member.
                .argumentsAsSent(action.hasJsonBody() ? Set.of("body") : Set.of())
                .readOnly(RestRequest.isReadOnly(action.method()))
                .idempotent(Set.of("PUT", "DELETE", "OPTIONS").contains(action.method()))
                .openWorld(true)
                .timeout(timeout)
                .build((arguments, call) -> sender.get().send(action.request().apply(arguments), call));
    }

    @Override
    public List<String> check() {
        return List.copyOf(warnings);
    }

    @Override
    public void warmUp() {
        sender.get();
    }

    @Override
    public void close() {
        sender.ifMade(RestSender::close);
    }
}
