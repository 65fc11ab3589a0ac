package dev.tollgate.server.internal.observe;

import static java.util.Objects.requireNonNull;

import dev.tollgate.CallListener;
import dev.tollgate.ConfigException;
import dev.tollgate.ToolCall;
import dev.tollgate.internal.text.Texts;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One OpenTelemetry span for each call, under the caller's trace. Spans hold no arguments and no results. */
public final class Tracing implements CallListener, AutoCloseable {
    private final SdkTracerProvider provider;
    private final Tracer tracer;
    private final Map<String, Span> open = new ConcurrentHashMap<>();

    public Tracing(String endpoint, Map<String, String> headers, String serviceName) {
        OtlpHttpSpanExporter exporter;
        try {
            exporter = OtlpHttpSpanExporter.builder()
                    .setEndpoint(endpoint)
                    .setHeaders(() -> headers)
                    .build();
        } catch (IllegalArgumentException e) {
            throw new ConfigException(
                    "tracing.endpoint",
                    "This must be an http or https URL, such as http://localhost:4318/v1/traces.",
                    e);
        }
        provider = SdkTracerProvider.builder()
                .addResource(Resource.create(Attributes.of(AttributeKey.stringKey("service.name"), serviceName)))
                .addSpanProcessor(BatchSpanProcessor.builder(exporter)
                        .setScheduleDelay(Duration.ofSeconds(1))
                        .build())
                .build();
        tracer = provider.get("dev.tollgate");
    }

    @Override
    public void started(ToolCall call, Map<String, String> traceContext) {
        Context parent = call.parentId()
                .map(open::get)
                .map(outer -> Context.root().with(outer))
                .orElseGet(() ->
                        W3CTraceContextPropagator.getInstance().extract(Context.root(), traceContext, new MapGetter()));
        open.put(
                call.id(),
                tracer.spanBuilder("tools/call")
                        .setParent(parent)
                        .setSpanKind(call.parentId().isEmpty() ? SpanKind.SERVER : SpanKind.INTERNAL)
                        .startSpan());
    }

    @Override
    public void finished(Outcome outcome) {
        ToolCall call = outcome.call();
        Span span = requireNonNull(open.remove(call.id()))
                .updateName("tools/call " + Metrics.toolLabel(outcome))
                .setAttribute("mcp.method.name", "tools/call")
                .setAttribute("gen_ai.tool.name", Metrics.toolLabel(outcome))
                .setAttribute("tollgate.outcome", outcome.code())
                .setAttribute("tollgate.principal", call.principal().name())
                .setAttribute("tollgate.run", Texts.cut(call.run(), 128))
                .setAttribute("tollgate.call", call.id());
        outcome.result()
                .error()
                .ifPresent(code -> span.setStatus(StatusCode.ERROR).setAttribute("error.type", code.wireName()));
        span.end();
    }

    /** Sends the spans that are still waiting. */
    @Override
    public void close() {
        provider.shutdown().join(3, TimeUnit.SECONDS);
    }

    private static final class MapGetter implements TextMapGetter<Map<String, String>> {
        @Override
        public Iterable<String> keys(Map<String, String> carrier) {
            return carrier.keySet();
        }

        @Override
        public @Nullable String get(@Nullable Map<String, String> carrier, String key) {
            return carrier == null ? null : carrier.get(key);
        }
    }
}
