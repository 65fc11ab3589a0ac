package dev.tollgate.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.tollgate.Interceptor;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Stages;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs a user's interceptor, and sends arguments that it changed through the judging stages again. */
final class InterceptorStage implements Stage {
    private final Writer<Map<String, Object>> changedArguments;
    private final Interceptor interceptor;
    private final List<Stage> judges;

    InterceptorStage(Interceptor interceptor, List<Stage> judges, Writer<Map<String, Object>> changedArguments) {
        this.changedArguments = changedArguments;
        this.interceptor = interceptor;
        this.judges = judges;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) throws Exception {
        ToolCall given = exchange.call();
        AtomicBoolean spent = new AtomicBoolean();
        try {
            return requireNonNull(
                    interceptor.intercept(given, call -> {
                        if (spent.getAndSet(true)) {
                            throw new IllegalStateException(
                                    "An interceptor may proceed only once, and only before it returns.");
                        }
                        if (!call.id().equals(given.id())
                                || !call.principal().equals(given.principal())
                                || !call.run().equals(given.run())) {
                            throw new IllegalStateException("An interceptor may change only the arguments of a call.");
                        }
                        if (call.arguments().equals(given.arguments())) {
                            return next.proceed(exchange);
                        }
                        changedArguments.set(exchange, call.arguments());
                        return Stages.chain(judges, next).proceed(exchange);
                    }),
                    "An interceptor returned null.");
        } finally {
            spent.set(true);
        }
    }
}
