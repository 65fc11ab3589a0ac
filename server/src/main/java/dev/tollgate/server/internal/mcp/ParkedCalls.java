package dev.tollgate.server.internal.mcp;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.LogLevel;
import dev.tollgate.ToolContext;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.internal.thread.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * In 2026-07-28 a question ends the request, and its answer comes with a new one. A call that asks while it runs waits
 * here between the two, so that it passes the gate once. Its deadline goes on. Thread-safe.
 */
final class ParkedCalls {
    private static final String TICKET = "running-";
    private static final int MAX_RUNNING = 1024;
    /** Each principal's share of them that may wait for an answer. */
    private static final int MAX_PARKED = 100;

    private static final Duration KEEP_ENDED = Duration.ofMinutes(5);

    /** What ends a request: a question, or else the call's result. */
    record Step(ClientChannel.@Nullable Question question, Map<String, Object> result) {}

    private final ToolMethods tools;
    private final ThreadPoolExecutor threads = Threads.pool("asking-call", MAX_RUNNING);
    private final Map<String, RunningCall> parked = new ConcurrentHashMap<>();

    ParkedCalls(ToolMethods tools) {
        this.tools = tools;
    }

    static boolean isTicket(String state) {
        return state.startsWith(TICKET);
    }

    Step start(McpRequest request) {
        RunningCall call = new RunningCall(request);
        try {
            Future<?> unused = CompletableFuture.supplyAsync(() -> tools.call(request, call), threads)
                    .whenComplete((result, failure) -> {
                        call.events.add(failure == null ? result : requireNonNullElse(failure.getCause(), failure));
                        call.ended.countDown();
                        if (call.hasAsked) {
                            CompletableFuture.delayedExecutor(KEEP_ENDED.toSeconds(), TimeUnit.SECONDS)
                                    .execute(() -> parked.values().remove(call));
                        }
                    });
        } catch (RejectedExecutionException e) {
            throw new RpcError(RpcError.INTERNAL_ERROR, "Too many calls wait for their users. Try again later.");
        }
        return await(call, request);
    }

    /** Only the principal who was asked can answer, once, and with the same call. */
    Step resume(McpRequest request, String ticket, ClientChannel.@Nullable Reply reply) {
        RunningCall call = parked.get(ticket);
        if (call == null || !call.isResumedBy(request) || !parked.remove(ticket, call)) {
            throw new RpcError(
                    RpcError.INVALID_PARAMS,
                    "The requestState is unknown or has expired, or another replica has it. The call may have had an effect.");
        }
        call.request = request;
        call.onReply.accept(requireNonNullElse(reply, new ClientChannel.Reply(ticket, "cancel", Map.of())));
        return await(call, request);
    }

    private Step await(RunningCall call, McpRequest request) {
        try (ToolContext.Registration ignored = request.onCancel(call::cancel)) {
            while (true) {
                Object event = call.events.take();
                if (event instanceof Throwable failure) {
                    throw failure instanceof RuntimeException own ? own : new IllegalStateException(failure);
                }
                if (!(event instanceof Asked asked)) {
                    return new Step(null, Json.asObject(event));
                }
                if (parked.values().stream()
                                .filter(other -> other.principal.equals(call.principal))
                                .count()
                        < MAX_PARKED) {
                    String ticket = TICKET + Ids.secret();
                    call.request = null;
                    call.onReply = asked.onReply();
                    parked.put(ticket, call);
                    return new Step(
                            new ClientChannel.Question(
                                    ticket,
                                    asked.question().message(),
                                    asked.question().schema()),
                            Map.of());
                }
                asked.onReply().accept(new ClientChannel.Reply("", "cancel", Map.of()));
            }
        } catch (InterruptedException e) {
            call.cancel();
            Thread.currentThread().interrupt();
            throw new RpcError(RpcError.INTERNAL_ERROR, "The call was stopped.");
        }
    }

    /** Stops those that wait for an answer, and gives them a moment to write their receipts. */
    void cancelAll(Duration patience) {
        List<RunningCall> calls = List.copyOf(parked.values());
        calls.forEach(RunningCall::cancel);
        long end = System.nanoTime() + patience.toNanos();
        try {
            for (RunningCall call : calls) {
                boolean unused = call.ended.await(end - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private record Asked(ClientChannel.Question question, Consumer<ClientChannel.Reply> onReply) {}

    /** The channel of one call, which leads to whichever of its requests is open. */
    private static final class RunningCall extends ClientChannel {
        final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
        final CountDownLatch ended = new CountDownLatch(1);
        final String principal;
        final McpRequest first;
        volatile @Nullable McpRequest request;
        volatile Consumer<Reply> onReply = reply -> {};
        volatile boolean hasAsked;

        RunningCall(McpRequest first) {
            this.first = first;
            this.request = first;
            this.principal = first.origin().principal().name();
        }

        boolean isResumedBy(McpRequest next) {
            return next.origin().principal().name().equals(principal)
                    && Stream.of("name", "arguments")
                            .allMatch(key -> Objects.equals(
                                    next.message().params().get(key),
                                    first.message().params().get(key)));
        }

        @Override
        public boolean askWhileRunning(Question question, Consumer<Reply> onReply) {
            hasAsked = true;
            return events.add(new Asked(question, onReply));
        }

        @Override
        public void progress(double done, double total, String message) {
            Optional.ofNullable(request).ifPresent(open -> open.progress(done, total, message));
        }

        @Override
        public void log(LogLevel level, String logger, @Nullable Object data) {
            Optional.ofNullable(request).ifPresent(open -> open.log(level, logger, data));
        }

        @Override
        public boolean canAsk() {
            return first.canAsk();
        }

        @Override
        public boolean ask(Question question, Consumer<Reply> onReply) {
            return first.ask(question, onReply);
        }

        @Override
        public Optional<Reply> reply() {
            return first.reply();
        }

        @Override
        public Map<String, Object> runMetadata() {
            return first.runMetadata();
        }

        @Override
        public Map<String, String> traceContext() {
            return first.traceContext();
        }
    }
}
