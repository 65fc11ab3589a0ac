package dev.tollgate.internal.thread;

import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A timer for alarms that are nearly always cancelled. Setting one seldom wakes its thread, which would cost more than a small call. */
public final class Alarms extends ScheduledThreadPoolExecutor {
    public Alarms(String name) {
        super(1, Threads.named(name));
        setRemoveOnCancelPolicy(true);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable alarm, long delay, TimeUnit unit) {
        // The thread is woken only for a new earliest alarm, so an empty one goes in front of the next second's.
        if (getQueue().isEmpty()) {
            ScheduledFuture<?> unused = super.schedule(() -> {}, 1, TimeUnit.SECONDS);
        }
        return super.schedule(alarm, delay, unit);
    }
}
