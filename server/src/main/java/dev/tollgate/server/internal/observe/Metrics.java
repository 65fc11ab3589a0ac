package dev.tollgate.server.internal.observe;

import dev.tollgate.CallListener;
import dev.tollgate.ToolCall;
import dev.tollgate.internal.thread.Lazy;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Counts and times calls by tool and outcome, for Prometheus. */
public final class Metrics implements CallListener {
    private static final Duration[] BUCKETS = IntStream.of(1, 5, 25, 100, 500, 2500, 10_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private record Series(String tool, String outcome) {}

    private final AtomicInteger inFlight = new AtomicInteger();
    private final Map<Series, Timer> timers = new ConcurrentHashMap<>();
    private final Lazy<PrometheusMeterRegistry> registry = new Lazy<>(this::newRegistry);

    @Override
    public void started(ToolCall call, Map<String, String> traceContext) {
        inFlight.incrementAndGet();
    }

    @Override
    public void finished(Outcome outcome) {
        inFlight.decrementAndGet();
        timers.computeIfAbsent(new Series(toolLabel(outcome), outcome.code()), this::timer)
                .record(outcome.duration());
    }

    /** From a fixed set, whatever a caller sends. */
    static String toolLabel(Outcome outcome) {
        return outcome.toolFound() ? outcome.call().tool() : "(unknown)";
    }

    public String scrape() {
        return registry.get().scrape();
    }

    private Timer timer(Series series) {
        return Timer.builder("tollgate.calls")
                .description("Tool calls, from arrival at the gate to the receipt")
                .tags("tool", series.tool(), "outcome", series.outcome())
                .serviceLevelObjectives(BUCKETS)
                .register(registry.get());
    }

    private PrometheusMeterRegistry newRegistry() {
        PrometheusMeterRegistry made = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Gauge.builder("tollgate.calls.in.flight", inFlight::get)
                .description("Tool calls in the gate now")
                .register(made);
        new JvmMemoryMetrics().bindTo(made);
        new JvmThreadMetrics().bindTo(made);
        return made;
    }
}
