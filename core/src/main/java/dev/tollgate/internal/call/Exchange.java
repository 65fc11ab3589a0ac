package dev.tollgate.internal.call;

import static java.util.Objects.requireNonNull;

import dev.tollgate.CallChannel;
import dev.tollgate.Decision;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call on its way through the gate. Any stage reads what the others found. Only the one that was given a part's
 * {@link ExchangeWriters writer} changes it, and what concerns one stage alone lies under its private {@link Key}.
 */
public final class Exchange {
    /** Opens one stage's own state in each exchange. Nested calls reach their parent's from other threads. */
    public static final class Key<T> {
        private final Supplier<T> initial;

        public Key(Supplier<T> initial) {
            this.initial = initial;
        }
    }

    /**
     * The latest run of the tool.
     *
     * @param deadline the {@link System#nanoTime} at which it ends
     */
    public record ToolRun(long deadline, @Nullable Throwable failure) {}

    ToolCall call;

    @Nullable
    Map<String, Object> requested;

    @Nullable
    CatalogEntry entry;

    @Nullable
    Verdict verdict;

    @Nullable
    Decision decision;

    volatile @Nullable ToolRun toolRun;
    List<String> labels = List.of();
    int attempt = 1;
    boolean interrupted;

    private @Nullable Preparation preparation;
    private final CallChannel channel;
    private final @Nullable Exchange parent;
    private final Map<Key<?>, Object> states = new ConcurrentHashMap<>(4);

    public Exchange(ToolCall call, CallChannel channel, @Nullable Exchange parent) {
        this.call = call;
        this.channel = channel;
        this.parent = parent;
    }

    /** With its run and its arguments as they are by now. */
    public ToolCall call() {
        return call;
    }

    /** The arguments as the caller sent them, if an approver or an interceptor changed them, or what is passed on was corrected. */
    public Optional<Map<String, Object>> requested() {
        return Optional.ofNullable(requested);
    }

    public CallChannel channel() {
        return channel;
    }

    public @Nullable Exchange parent() {
        return parent;
    }

    /** Whether the access stage found the tool. */
    public boolean hasEntry() {
        return entry != null;
    }

    public CatalogEntry entry() {
        return requireNonNull(entry);
    }

    public Tool tool() {
        return entry().tool();
    }

    /** Of the arguments as they are by now. It is there once they have been validated. */
    public Preparation preparation() {
        return requireNonNull(preparation);
    }

    void newPreparation() {
        preparation = new Preparation(tool(), call, this::cancelByInterrupt);
    }

    public Optional<Verdict> verdict() {
        return Optional.ofNullable(verdict);
    }

    public Optional<Decision> decision() {
        return Optional.ofNullable(decision);
    }

    /** Empty until the tool has started. */
    public Optional<ToolRun> toolRun() {
        return Optional.ofNullable(toolRun);
    }

    /** Those that were stored for this call's result. */
    public List<String> labels() {
        return labels;
    }

    public int attempt() {
        return attempt;
    }

    /** Whether the carrying thread was interrupted. Its flag is clear meanwhile, so that the receipt can be written. */
    public boolean wasInterrupted() {
        return interrupted;
    }

    public void cancelByInterrupt() {
        interrupted = true;
        channel.cancel();
    }

    @SuppressWarnings("unchecked")
    public <T> T state(Key<T> key) {
        return (T) states.computeIfAbsent(key, unused -> key.initial.get());
    }

    public Duration remaining() {
        ToolRun run = toolRun;
        return Duration.ofNanos(run == null ? 0 : Math.max(0, run.deadline() - System.nanoTime()));
    }

    /** Waits, unless the call is cancelled first. Returns whether it may go on. */
    public boolean pause(Duration duration) throws InterruptedException {
        CountDownLatch cancelled = new CountDownLatch(1);
        try (ToolContext.Registration ignored = channel.onCancel(cancelled::countDown)) {
            return !cancelled.await(duration.toNanos(), TimeUnit.NANOSECONDS);
        }
    }
}
