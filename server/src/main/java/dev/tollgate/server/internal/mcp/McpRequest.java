package dev.tollgate.server.internal.mcp;

import static java.util.Objects.requireNonNull;

import dev.tollgate.LogLevel;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One request in flight. It carries a tool's progress, logs and questions back to the client. */
public final class McpRequest extends ClientChannel {
    /** How one era of the protocol puts a question to the user; see {@link ClientChannel#ask}. */
    interface Asker {
        boolean ask(Question question, Consumer<Reply> onReply);
    }

    private static final int MAX_LOG_LENGTH = 64 * 1024;

    private final RpcMessage message;
    private final RequestOrigin origin;
    private final MessageOutlet outlet;
    private volatile boolean abandoned;
    private volatile Supplier<Optional<LogLevel>> logLevel = Optional::empty;
    private @Nullable Asker asker;
    private @Nullable Reply reply;

    public McpRequest(RpcMessage message, RequestOrigin origin, MessageOutlet outlet) {
        this.message = message;
        this.origin = origin;
        this.outlet = outlet;
    }

    public RpcMessage message() {
        return message;
    }

    public RequestOrigin origin() {
        return origin;
    }

    MessageOutlet outlet() {
        return outlet;
    }

    /** The client cancelled: the work stops, and nothing more is sent. */
    public void abandon() {
        abandoned = true;
        cancel();
    }

    void finish(Map<String, Object> response) {
        outlet.finish(abandoned ? null : response);
    }

    void logFrom(Supplier<Optional<LogLevel>> level) {
        this.logLevel = level;
    }

    void askWith(Asker asker, @Nullable Reply reply) {
        this.asker = asker;
        this.reply = reply;
    }

    static LogLevel level(@Nullable Object name) {
        return Stream.of(LogLevel.values())
                .filter(level -> level.name().toLowerCase(Locale.ROOT).equals(name))
                .findFirst()
                .orElseThrow(() -> new RpcError(
                        RpcError.INVALID_PARAMS,
                        "The log level must be one of "
                                + Arrays.toString(LogLevel.values()).toLowerCase(Locale.ROOT) + "."));
    }

    @Override
    public void progress(double done, double total, String text) {
        Object token = message.meta().get("progressToken");
        if ((token instanceof String || token instanceof Number) && Double.isFinite(done)) {
            notify(
                    "notifications/progress",
                    Json.object(
                            "progressToken",
                            token,
                            "progress",
                            done,
                            "total",
                            total > 0 && Double.isFinite(total) ? total : null,
                            "message",
                            text.isEmpty() ? null : Texts.cut(text, MAX_LOG_LENGTH)));
        }
    }

    @Override
    public void log(LogLevel level, String text) {
        log(level, "", text);
    }

    @Override
    public void log(LogLevel level, String logger, @Nullable Object data) {
        if (logLevel.get().filter(lowest -> level.compareTo(lowest) >= 0).isPresent()) {
            String text = data instanceof String own ? own : Json.write(data);
            notify(
                    "notifications/message",
                    Json.object(
                            "level", level.name().toLowerCase(Locale.ROOT),
                            "logger", logger.isEmpty() ? Json.string(message.params(), "name") : logger,
                            "data",
                                    data == null || text.length() > MAX_LOG_LENGTH
                                            ? Texts.cut(text, MAX_LOG_LENGTH)
                                            : data));
        }
    }

    void notify(String method, Map<String, Object> params) {
        if (!abandoned) {
            outlet.send(Json.object("jsonrpc", "2.0", "method", method, "params", params));
        }
    }

    @Override
    public boolean canAsk() {
        return asker != null;
    }

    @Override
    public boolean ask(Question question, Consumer<Reply> onReply) {
        return requireNonNull(asker).ask(question, onReply);
    }

    @Override
    public Optional<Reply> reply() {
        return Optional.ofNullable(reply);
    }

    @Override
    public Map<String, Object> runMetadata() {
        return Json.asObject(message.meta().get("dev.tollgate/run-metadata"));
    }

    @Override
    public Map<String, String> traceContext() {
        Map<String, Object> meta = message.meta();
        return meta.get("traceparent") instanceof String parent
                ? Map.of("traceparent", parent, "tracestate", Json.string(meta, "tracestate"))
                : origin.trace();
    }
}
