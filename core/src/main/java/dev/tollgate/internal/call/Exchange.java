package dev.tollgate.internal.call;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Budget;
import dev.tollgate.CallChannel;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One call on its way through the gate, with what the stages have found so far. The fields belong to the thread that
 * carries the call; only the collections that nested calls add to are shared.
 */
public final class Exchange {
    /** Replaced when the run is resolved and whenever the arguments change. */
    public ToolCall call;

    /** The arguments as the caller sent them, if an approver or an interceptor changed them. */
    public @Nullable Map<String, Object> requested;

    public @Nullable Entry entry;
    public @Nullable Verdict verdict;
    public @Nullable String approver;
    public @Nullable ToolResult externalResult;
    public Budget.@Nullable Status budget;
    public @Nullable Throwable failure;
    public boolean toolStarted;
    public boolean interrupted;
    public int attempt = 1;

    /** The {@link System#nanoTime} at which the running attempt ends. */
    public volatile long deadline;

    /** Set by a tracing observer, for nested calls to continue. */
    public volatile @Nullable Object trace;

    /** Set when a nested call gave a database's data that looks like a password, so that a script may print it. */
    public volatile boolean relaysData;

    /** The latest reminder of each budget that nested calls used. */
    public final Map<String, String> nestedReminders = Collections.synchronizedMap(new LinkedHashMap<>(2));

    /** The citations of nested calls. */
    public final Queue<String> sources = new ConcurrentLinkedQueue<>();

    private final CallChannel channel;
    private final @Nullable Exchange parent;

    public Exchange(ToolCall call, CallChannel channel, @Nullable Exchange parent) {
        this.call = call;
        this.channel = channel;
        this.parent = parent;
    }

    public CallChannel channel() {
        return channel;
    }

    public @Nullable Exchange parent() {
        return parent;
    }

    /** Known from the access stage on. */
    public Entry entry() {
        return requireNonNull(entry);
    }

    public Tool tool() {
        return entry().tool();
    }

    /** Whoever calls this must have the new arguments validated and judged. */
    public void changeArguments(Map<String, Object> arguments) {
        requested = requireNonNullElse(requested, call.arguments());
        call = call.withArguments(arguments);
    }

    public Duration remaining() {
        return Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
    }

    /** Waits, unless the call is cancelled first. Returns whether it may go on. */
    public boolean pause(Duration duration) throws InterruptedException {
        CountDownLatch cancelled = new CountDownLatch(1);
        try (ToolContext.Registration ignored = channel.onCancel(cancelled::countDown)) {
            return !cancelled.await(duration.toNanos(), TimeUnit.NANOSECONDS);
        }
    }
}
