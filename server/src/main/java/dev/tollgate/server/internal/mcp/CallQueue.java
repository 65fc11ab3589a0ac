package dev.tollgate.server.internal.mcp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.thread.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** Runs calls on a bounded number of threads, taking principals in turn, so that a greedy one starves no other. */
final class CallQueue {
    private static final long MAX_QUEUED_BYTES_EACH = 64L << 20;

    private record Job(Runnable work, int bytes) {}

    private static final class Line {
        final Deque<Job> waiting = new ArrayDeque<>();
        int running;
        long bytes;
    }

    /** In the order of their turns. */
    private final Map<String, Line> lines = new LinkedHashMap<>();

    private final ThreadPoolExecutor threads = Threads.pool("call", Integer.MAX_VALUE);
    private final int maxRunning;
    private final int maxRunningEach;
    private final int maxQueued;
    private final int maxQueuedEach;
    private int running;
    private int queued;

    CallQueue(ServerLimits limits) {
        maxRunning = limits.concurrentCalls;
        maxRunningEach = maxRunning - maxRunning / 4;
        maxQueued = limits.queuedCalls;
        maxQueuedEach = maxQueued - maxQueued / 2;
    }

    /**
     * Returns false if the principal's share of the queue, or all of it, is full.
     *
     * @param starter gives the thread for work that need not wait, in place of the queue's own
     */
    boolean offer(String principal, int bytes, Runnable work, @Nullable Executor starter) {
        synchronized (lines) {
            Line line = lines.computeIfAbsent(principal, unused -> new Line());
            if (running >= maxRunning || line.running >= maxRunningEach) {
                if (queued >= maxQueued
                        || line.waiting.size() >= maxQueuedEach
                        || line.bytes + bytes > MAX_QUEUED_BYTES_EACH) {
                    forgetIfIdle(principal, line);
                    return false;
                }
                line.waiting.add(new Job(work, bytes));
                line.bytes += bytes;
                queued++;
                return true;
            }
            line.running++;
            running++;
        }
        requireNonNullElse(starter, threads).execute(() -> {
            for (Map.Entry<String, Runnable> next = Map.entry(principal, work);
                    next != null;
                    next = afterOneOf(next.getKey())) {
                next.getValue().run();
            }
        });
        return true;
    }

    /** Frees a slot, and gives it to the first line in turn that may use it. */
    private Map.@Nullable Entry<String, Runnable> afterOneOf(String finished) {
        synchronized (lines) {
            Line done = requireNonNull(lines.remove(finished));
            lines.put(finished, done);
            done.running--;
            forgetIfIdle(finished, done);
            for (Map.Entry<String, Line> turn : lines.entrySet()) {
                Line line = turn.getValue();
                if (!line.waiting.isEmpty() && line.running < maxRunningEach) {
                    Job job = line.waiting.remove();
                    line.bytes -= job.bytes();
                    line.running++;
                    queued--;
                    lines.put(turn.getKey(), requireNonNull(lines.remove(turn.getKey())));
                    return Map.entry(turn.getKey(), job.work());
                }
            }
            running--;
            return null;
        }
    }

    private void forgetIfIdle(String principal, Line line) {
        if (line.running == 0 && line.waiting.isEmpty()) {
            lines.remove(principal);
        }
    }

    void close() {
        threads.shutdown();
    }
}
