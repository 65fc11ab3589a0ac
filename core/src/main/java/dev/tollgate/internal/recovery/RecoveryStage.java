package dev.tollgate.internal.recovery;

import dev.tollgate.ErrorCode;
import dev.tollgate.Recovery;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.client.ResultKeys;
import dev.tollgate.internal.run.RunTable;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Retries a failed tool, or answers with a fallback. */
public final class RecoveryStage implements Stage {
    private static final Set<ErrorCode> FAILURES =
            Set.of(ErrorCode.TOOL_FAILED, ErrorCode.UNAVAILABLE, ErrorCode.TIMEOUT);
    private static final Duration MAX_BACKOFF = Duration.ofSeconds(30);
    private static final int MAX_CAUSES = 20;

    private final Writer<Integer> attempts;
    private final Recovery byDefault;
    private final @Nullable Long maxTotalErrors;
    private final RunTable runs;

    public RecoveryStage(Recovery byDefault, @Nullable Long maxTotalErrors, RunTable runs, Writer<Integer> attempts) {
        this.attempts = attempts;
        this.byDefault = byDefault;
        this.maxTotalErrors = maxTotalErrors;
        this.runs = runs;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) throws InterruptedException {
        Recovery recovery =
                exchange.entry().settings().get(ToolSettings.RECOVERY).orElse(byDefault);
        while (true) {
            ToolResult result = next.proceed(exchange);
            ErrorCode error = result.error().filter(FAILURES::contains).orElse(null);
            if (error == null) {
                return result;
            }
            long errors = runs.countError(exchange.call());
            if (maxTotalErrors != null && errors > maxTotalErrors) {
                return result.withNote("This run has had " + errors + " errors, over its limit of " + maxTotalErrors
                        + ", so failed calls are no longer retried or replaced. Stop, and tell the user.");
            }
            Throwable failure =
                    exchange.toolRun().map(Exchange.ToolRun::failure).orElse(null);
            if (!applies(recovery, failure == null ? new ToolException(error, result.text()) : failure)) {
                return result;
            }
            if (exchange.attempt() > recovery.retries()
                    || !exchange.entry().isIdempotent()
                    || exchange.entry().isExternal()) {
                return recovery.fallback()
                        .map(value -> fallback(value.apply(exchange.call()), exchange, error))
                        .orElse(result);
            }
            Duration pause = recovery.backoff().multipliedBy(1L << (exchange.attempt() - 1));
            if (!exchange.pause(pause.compareTo(MAX_BACKOFF) < 0 ? pause : MAX_BACKOFF)) {
                return Stages.cancelled();
            }
            attempts.set(exchange, exchange.attempt() + 1);
        }
    }

    private static boolean applies(Recovery recovery, Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .anyMatch(recovery.condition());
    }

    private static ToolResult fallback(@Nullable Object value, Exchange exchange, ErrorCode error) {
        return ToolResult.from(value)
                .withMeta(ResultKeys.FALLBACK, error.wireName())
                .withNote("This is a fallback value, not a real answer: "
                        + exchange.call().tool() + " failed (" + error.wireName() + ").");
    }
}
