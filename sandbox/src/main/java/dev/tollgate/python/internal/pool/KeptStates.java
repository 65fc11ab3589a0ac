package dev.tollgate.python.internal.pool;

import static java.util.Objects.requireNonNull;

import dev.tollgate.internal.text.Durations;
import java.time.Clock;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The interpreters that are kept between the calls of a run, and why those that are gone were lost. */
final class KeptStates {
    private static final int LOSSES_REMEMBERED = 10_000;

    private record Kept(PythonWorker worker, Instant since) {}

    private final StateLimits limits;
    private final WorkerPool workers;
    private final Clock clock;
    /** Oldest first. A state that is in use is not in here. */
    private final Map<Object, Kept> resting = new LinkedHashMap<>();

    private final Map<Object, String> losses = new LinkedHashMap<>();
    private final Set<Object> inUse = new HashSet<>();

    KeptStates(StateLimits limits, WorkerPool workers, Clock clock) {
        this.limits = limits;
        this.workers = workers;
        this.clock = clock;
    }

    /** Waits for the owner's earlier call to end, since one interpreter runs one script at a time. */
    synchronized boolean lock(Object owner, long deadline) throws InterruptedException {
        while (!inUse.add(owner)) {
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                return false;
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        return true;
    }

    synchronized void unlock(Object owner) {
        inUse.remove(owner);
        notifyAll();
    }

    synchronized @Nullable PythonWorker take(Object owner) {
        expire();
        Kept kept = resting.remove(owner);
        return kept == null ? null : kept.worker();
    }

    synchronized void keep(Object owner, PythonWorker worker) {
        resting.put(owner, new Kept(worker, clock.instant()));
        if (resting.size() > limits.maxStates()) {
            drop(resting.keySet().iterator().next(), "only " + limits.maxStates() + " runs can keep theirs at once");
        }
    }

    synchronized void lost(Object owner, String reason) {
        losses.put(owner, reason);
        if (losses.size() > LOSSES_REMEMBERED) {
            losses.remove(losses.keySet().iterator().next());
        }
    }

    /** Why the owner's state was lost, told once. */
    synchronized @Nullable String takeLoss(Object owner) {
        return losses.remove(owner);
    }

    synchronized void expire() {
        Instant oldest = clock.instant().minus(limits.idle());
        for (Object owner : List.copyOf(resting.keySet())) {
            if (requireNonNull(resting.get(owner)).since().isBefore(oldest)) {
                drop(owner, "they were not used for " + Durations.format(limits.idle()));
            }
        }
    }

    private void drop(Object owner, String reason) {
        workers.giveBack(requireNonNull(resting.remove(owner)).worker());
        lost(owner, reason);
    }
}
