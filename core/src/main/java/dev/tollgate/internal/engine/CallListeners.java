package dev.tollgate.internal.engine;

import dev.tollgate.CallListener;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.client.ResultKeys;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** Tells listeners of a call, outside all stages, and keeps their faults from it. Thread-safe. */
final class CallListeners {
    private final List<CallListener> listeners = new CopyOnWriteArrayList<>();

    ToolContext.Registration add(CallListener listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    ToolResult around(Exchange exchange, Stage.Next gate) {
        if (listeners.isEmpty()) {
            return gate.proceed(exchange);
        }
        // Whoever hears of a start hears of its end, and nobody else.
        List<CallListener> told = List.copyOf(listeners);
        long started = System.nanoTime();
        Map<String, String> trace =
                exchange.channel() instanceof ClientChannel client ? Map.copyOf(client.traceContext()) : Map.of();
        tell(told, listener -> listener.started(exchange.call(), trace));
        ToolResult result = gate.proceed(exchange);
        CallListener.Outcome outcome = new CallListener.Outcome(
                exchange.call(),
                result,
                ResultKeys.outcome(result),
                exchange.hasEntry(),
                Duration.ofNanos(System.nanoTime() - started));
        tell(told, listener -> listener.finished(outcome));
        return result;
    }

    private static void tell(List<CallListener> told, Consumer<CallListener> news) {
        for (CallListener listener : told) {
            try {
                news.accept(listener);
            } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
                LoggerFactory.getLogger(CallListeners.class).warn("A listener failed", e);
            }
        }
    }
}
