package dev.tollgate.server.internal.observe;

import dev.tollgate.ConfigException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.ClientChannel;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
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
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One OpenTelemetry span for each call, under the caller's trace. Spans hold no arguments and no results. */
public final class Tracing implements Stage, AutoCloseable {
    private final SdkTracerProvider provider;
    private final Tracer tracer;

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
    public ToolResult apply(Exchange exchange, Next next) {
        Span span = tracer.spanBuilder("tools/call")
                .setParent(parent(exchange))
                .setSpanKind(exchange.parent() == null ? SpanKind.SERVER : SpanKind.INTERNAL)
                .startSpan();
        exchange.trace = span;
        try {
            ToolResult result = next.proceed(exchange);
            span.updateName("tools/call " + Outcomes.tool(exchange))
                    .setAttribute("mcp.method.name", "tools/call")
                    .setAttribute("gen_ai.tool.name", Outcomes.tool(exchange))
                    .setAttribute("tollgate.outcome", Outcomes.of(result))
                    .setAttribute(
                            "tollgate.principal", exchange.call.principal().name())
                    .setAttribute("tollgate.run", Texts.cut(exchange.call.run(), 128))
                    .setAttribute("tollgate.call", exchange.call.id());
            result.error()
                    .ifPresent(code -> span.setStatus(StatusCode.ERROR).setAttribute("error.type", code.wireName()));
            return result;
        } finally {
            span.end();
        }
    }

    private static Context parent(Exchange exchange) {
        Exchange outer = exchange.parent();
        if (outer != null && outer.trace instanceof Span span) {
            return Context.root().with(span);
        }
        Map<String, String> carrier =
                exchange.channel() instanceof ClientChannel client ? client.traceContext() : Map.of();
        return W3CTraceContextPropagator.getInstance().extract(Context.root(), carrier, new MapGetter());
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
