package dev.tollgate.internal.deadline;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.call.Stages;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Threads;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the tool on a thread of its own, so that the caller is answered on time even if the tool ignores its stop. */
public final class DeadlineStage implements Stage {
    /** How long a stopped tool gets to wind up, so that its work has usually ended when the caller hears of it. */
    private static final long GRACE_MILLIS = 2000;

    private final Executor threads;
    private final Duration defaultTimeout;
    private final Facilities facilities;

    public DeadlineStage(Executor threads, Duration defaultTimeout, Facilities facilities) {
        this.threads = threads;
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
        Attempt attempt = new Attempt(exchange, facilities);
        Tool tool = exchange.tool();
        FutureTask<ToolResult> work = new FutureTask<>(
                () -> ToolResult.from(tool.handler().handle(attempt.call().arguments(), attempt)));
        CountDownLatch finished = new CountDownLatch(1);
        Semaphore wake = new Semaphore(0);
        try {
            threads.execute(() -> {
                work.run();
                finished.countDown();
                wake.release();
            });
        } catch (RejectedExecutionException e) {
            return ToolResult.error(
                    ErrorCode.BUSY, "The server is busy: too many tools are still running. Try again later.");
        }
        exchange.toolStarted = true;
        try (ToolContext.Registration ignored = exchange.channel().onCancel(wake::release)) {
            boolean unused = wake.tryAcquire(timeout.toNanos(), TimeUnit.NANOSECONDS);
            if (work.isDone()) {
                return work.get();
            }
        } catch (ExecutionException e) {
            return failed(exchange, requireNonNullElse(e.getCause(), e));
        } finally {
            attempt.end();
            if (finished.getCount() > 0 && !work.isDone()) {
                stop(attempt, work, finished);
            }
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

    /** The tool's stop actions can block, as a cancel over a broken network does, so they get a thread too. */
    private static void stop(Attempt attempt, FutureTask<?> work, CountDownLatch finished) throws InterruptedException {
        Thread stopper = Threads.start("stop", attempt::stop);
        try {
            stopper.join(GRACE_MILLIS / 2);
        } finally {
            work.cancel(true);
        }
        if (!finished.await(GRACE_MILLIS / 2, TimeUnit.MILLISECONDS)) {
            LoggerFactory.getLogger(DeadlineStage.class)
                    .warn("{} was told to stop and is still running", attempt.call());
        }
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
