package dev.tollgate.internal.deadline;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Decision;
import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Exchange.ToolRun;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.call.ToolQuestions;
import dev.tollgate.internal.call.ToolQuestions.ToolQuestion;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.client.ClientChannel;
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
    private final Writer<Optional<ToolRun>> toolRuns;
    private final Executor threads;
    private final Alarms alarms;
    private final Duration defaultTimeout;
    private final ToolFacilities facilities;

    public DeadlineStage(
            Executor threads,
            Alarms alarms,
            Duration defaultTimeout,
            ToolFacilities facilities,
            Writer<Optional<ToolRun>> toolRuns) {
        this.toolRuns = toolRuns;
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
        if (exchange.decision().orElse(null) instanceof Decision.Answer answer) {
            return ToolResult.from(answer.result());
        }
        Duration timeout = timeout(exchange);
        Tool tool = exchange.tool();
        ToolAttempt attempt = new ToolAttempt(exchange, facilities);
        ToolExecution work = new ToolExecution(exchange.preparation(), attempt, exchange.channel());
        Optional<ToolRun> earlier = exchange.toolRun();
        toolRuns.set(exchange, Optional.of(new ToolRun(System.nanoTime() + timeout.toNanos(), null)));
        try {
            Optional<ToolResult> result =
                    needsNoThread(exchange) ? work.runHere(alarms, timeout) : work.runOn(threads, timeout);
            if (result.isPresent()) {
                return attempt.asked()
                        .map(question -> held(exchange, question, earlier))
                        .orElse(result.get());
            }
        } catch (RejectedExecutionException e) {
            toolRuns.set(exchange, earlier);
            return ToolResult.error(
                    ErrorCode.BUSY, "The server is busy: too many tools are still running. Try again later.");
        } catch (ExecutionException e) {
            return attempt.asked()
                    .map(question -> held(exchange, question, earlier))
                    .orElseGet(() -> failed(exchange, requireNonNullElse(e.getCause(), e)));
        }
        if (exchange.channel().isCancelled()) {
            return Stages.cancelled();
        }
        endedBy(exchange, new TimeoutException());
        return ToolResult.error(
                ErrorCode.TIMEOUT,
                tool.name() + " did not finish within " + Durations.format(timeout) + ", and was stopped."
                        + (tool.isReadOnly()
                                ? " Ask for less work at a time."
                                : " It may have had an effect; check before you repeat it."));
    }

    /** To the stages above, a tool that asks has not run, so its budget is given back. */
    private ToolResult held(Exchange exchange, ToolQuestion question, Optional<ToolRun> earlier) {
        toolRuns.set(exchange, earlier);
        ToolQuestions.of(exchange).raise(question);
        return ToolResult.error(ErrorCode.APPROVAL_PENDING, exchange.call().tool() + " has to ask a person first.");
    }

    private Duration timeout(Exchange exchange) {
        Duration own = exchange.entry()
                .settings()
                .get(ToolSettings.TIMEOUT)
                .or(exchange.tool()::timeout)
                .orElse(defaultTimeout);
        Exchange parent = exchange.parent();
        return parent == null ? own : Collections.min(List.of(own, parent.remaining()));
    }

    /** Other callers may cancel by an interrupt, which a thread that waits on a socket does not notice. */
    private static boolean needsNoThread(Exchange exchange) {
        return exchange.channel() instanceof ClientChannel && exchange.tool().stopsPromptly();
    }

    private void endedBy(Exchange exchange, Throwable failure) {
        toolRuns.set(exchange, exchange.toolRun().map(run -> new ToolRun(run.deadline(), failure)));
    }

    private ToolResult failed(Exchange exchange, Throwable failure) {
        endedBy(exchange, failure);
        if (failure instanceof ToolException explained) {
            return ToolResult.error(explained.code(), explained.getMessage());
        }
        String type = failure.getClass().getSimpleName();
        String reason = facilities.secrets().hide(Texts.reason(failure)).replaceAll("(?s)\\R\\s+at [\\w$.]+\\(.*", "");
        Logger log = LoggerFactory.getLogger(DeadlineStage.class);
        log.warn("{} failed: {}: {}", exchange.call(), type, Texts.visible(Texts.cut(reason, 500)));
        log.debug("The failure of {}", exchange.call(), failure);
        return ToolResult.error(
                ErrorCode.TOOL_FAILED,
                exchange.call().tool() + " failed with " + type
                        + (reason.equals(type) ? "." : ": " + Texts.sentence(reason))
                        + " If other arguments cannot help, tell the user.");
    }
}
