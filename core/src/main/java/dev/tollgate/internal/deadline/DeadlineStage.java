package dev.tollgate.internal.deadline;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.ClientChannel;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Alarms;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the tool so that the caller is answered on time: on a thread of its own, unless it vouches for its stop. */
public final class DeadlineStage implements Stage {
    private final Executor threads;
    private final Alarms alarms;
    private final Duration defaultTimeout;
    private final Facilities facilities;

    public DeadlineStage(Executor threads, Alarms alarms, Duration defaultTimeout, Facilities facilities) {
        this.threads = threads;
        this.alarms = alarms;
        this.defaultTimeout = defaultTimeout;
        this.facilities = facilities;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) throws InterruptedException {
        if (exchange.channel().isCancelled()) {
            return Stages.cancelled();
        }
        if (exchange.externalResult != null) {
            return exchange.externalResult;
        }
        Duration timeout = timeout(exchange);
        exchange.deadline = System.nanoTime() + timeout.toNanos();
        Tool tool = exchange.tool();
        Work work = new Work(tool, new Attempt(exchange, facilities), exchange.channel());
        boolean startedBefore = exchange.toolStarted;
        exchange.toolStarted = true;
        try {
            Optional<ToolResult> result =
                    needsNoThread(exchange) ? work.runHere(alarms, timeout) : work.runOn(threads, timeout);
            if (result.isPresent()) {
                return result.get();
            }
        } catch (RejectedExecutionException e) {
            exchange.toolStarted = startedBefore;
            return ToolResult.error(
                    ErrorCode.BUSY, "The server is busy: too many tools are still running. Try again later.");
        } catch (ExecutionException e) {
            return failed(exchange, requireNonNullElse(e.getCause(), e));
        }
        if (exchange.channel().isCancelled()) {
            return Stages.cancelled();
        }
        exchange.failure = new TimeoutException();
        return ToolResult.error(
                ErrorCode.TIMEOUT,
                tool.name() + " did not finish within " + Durations.format(timeout) + ", and was stopped."
                        + (tool.isReadOnly()
                                ? " Ask for less work at a time."
                                : " It may have had an effect; check before you repeat it."));
    }

    private Duration timeout(Exchange exchange) {
        Duration own = requireNonNullElse(
                exchange.entry().settings().timeout, exchange.tool().timeout().orElse(defaultTimeout));
        Exchange parent = exchange.parent();
        return parent == null ? own : Collections.min(List.of(own, parent.remaining()));
    }

    /** Other callers may cancel by an interrupt, which a thread that waits on a socket does not notice. */
    private static boolean needsNoThread(Exchange exchange) {
        return exchange.channel() instanceof ClientChannel
                && exchange.tool().handler() instanceof PromptHandler handler
                && handler.stopsPromptly();
    }

    private ToolResult failed(Exchange exchange, Throwable failure) {
        exchange.failure = failure;
        if (failure instanceof ToolException explained) {
            return ToolResult.error(explained.code(), explained.getMessage());
        }
        String type = failure.getClass().getSimpleName();
        String reason = facilities.secrets().hide(Texts.reason(failure)).replaceAll("(?s)\\R\\s+at [\\w$.]+\\(.*", "");
        Logger log = LoggerFactory.getLogger(DeadlineStage.class);
        log.warn("{} failed: {}: {}", exchange.call, type, Texts.visible(Texts.cut(reason, 500)));
        log.debug("The failure of {}", exchange.call, failure);
        return ToolResult.error(
                ErrorCode.TOOL_FAILED,
                exchange.call.tool() + " failed with " + type
                        + (reason.equals(type) ? "." : ": " + Texts.sentence(reason))
                        + " If other arguments cannot help, tell the user.");
    }
}
