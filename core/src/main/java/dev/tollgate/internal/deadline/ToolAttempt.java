package dev.tollgate.internal.deadline;

import dev.tollgate.CallChannel;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.LogLevel;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.call.ToolQuestions;
import dev.tollgate.internal.call.ToolQuestions.ToolQuestion;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.client.RelayContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.thread.OneTimeSignal;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One try of a tool, as the tool sees it. */
final class ToolAttempt implements RelayContext {
    private final OneTimeSignal stop = new OneTimeSignal();
    private final Exchange exchange;
    private final ToolCall call;
    private final int number;
    private final ToolFacilities facilities;
    private final AtomicReference<@Nullable ToolQuestion> asked = new AtomicReference<>();
    private volatile boolean over;

    ToolAttempt(Exchange exchange, ToolFacilities facilities) {
        this.exchange = exchange;
        this.call = exchange.call();
        this.number = exchange.attempt();
        this.facilities = facilities;
    }

    /** From here on, the tool is heard no more. */
    void end() {
        over = true;
    }

    void stop() {
        stop.fire();
    }

    @Override
    public ToolCall call() {
        return call;
    }

    @Override
    public int attempt() {
        return number;
    }

    @Override
    public Duration remaining() {
        return over ? Duration.ZERO : exchange.remaining();
    }

    @Override
    public boolean isCancelled() {
        return stop.hasFired();
    }

    @Override
    public Registration onCancel(Runnable action) {
        return stop.listen(action)::run;
    }

    @Override
    public void progress(double done, double total, String message) {
        if (!over) {
            exchange.channel().progress(done, total, facilities.secrets().hide(message));
        }
    }

    @Override
    public void log(LogLevel level, String message) {
        if (!over) {
            exchange.channel().log(level, facilities.secrets().hide(message));
        }
    }

    @Override
    public void log(LogLevel level, String logger, @Nullable Object data) {
        if (!over && exchange.channel() instanceof ClientChannel client) {
            client.log(
                    level,
                    facilities.secrets().hide(logger),
                    facilities.secrets().hideIn(data));
        } else {
            log(level, data instanceof String text ? text : Json.write(data));
        }
    }

    @Override
    public CompletableFuture<Map<String, Object>> ask(String message, Map<String, Object> schema) {
        CompletableFuture<Map<String, Object>> answer = new CompletableFuture<>();
        ClientChannel.Question question = new ClientChannel.Question(
                "",
                facilities.secrets().hide(message),
                Json.asObject(facilities.secrets().hideIn(schema)));
        if (over
                || !(exchange.channel() instanceof ClientChannel client)
                || !client.canAsk()
                || !client.askWhileRunning(
                        question,
                        reply -> answer.complete(Json.object(
                                "action", reply.action().isEmpty() ? "cancel" : reply.action(),
                                "content", reply.action().equals("accept") ? reply.fields() : null)))) {
            answer.complete(Map.of("action", "cancel"));
        }
        return answer;
    }

    @Override
    public ToolResult callTool(String name, Map<String, ?> arguments) {
        if (over) {
            return Stages.cancelled();
        }
        ToolCall nested = ToolCall.of(name, arguments)
                .withPrincipal(call.principal())
                .withRun(call.run())
                .reissued(call.id());
        CallChannel channel = new CallChannel();
        try (Registration ignored = onCancel(channel::cancel)) {
            return facilities.gate().proceed(new Exchange(nested, channel, exchange));
        }
    }

    @Override
    public String requireApproval(String reason) {
        return require(new ToolQuestion(reason, Effect.APPROVAL, false)).by();
    }

    @Override
    public String requireOperatorApproval(String reason) {
        return require(new ToolQuestion(reason, Effect.OPERATOR_APPROVAL, false))
                .by();
    }

    @Override
    public Object requireResult(String question) {
        return ((Decision.Answer) require(new ToolQuestion(question, Effect.APPROVAL, true))).result();
    }

    @Override
    public Optional<String> approver() {
        return exchange.decision().map(Decision::by);
    }

    /** The first question that had no answer. It counts even if the tool caught or wrapped the exception. */
    Optional<ToolQuestion> asked() {
        return Optional.ofNullable(asked.get());
    }

    private Decision require(ToolQuestion question) {
        if (question.reason().isBlank()) {
            throw new IllegalArgumentException("A tool that asks must give a reason.");
        }
        return ToolQuestions.of(exchange)
                .answerTo(question)
                .filter(answer -> !over)
                .orElseThrow(() -> {
                    asked.compareAndSet(null, question);
                    return new ToolException(ErrorCode.APPROVAL_PENDING, call.tool() + " has to ask a person first.");
                });
    }

    @Override
    public <T> Optional<T> attachment(Class<T> type) {
        Exchange parent = exchange.parent();
        return (parent == null ? exchange : parent).channel().attachment(type);
    }

    @Override
    public <T> T dependency(Class<T> type) {
        return facilities.dependencies().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalStateException("The gate was given no dependency of type " + type.getName() + "."));
    }
}
