package dev.tollgate.server.internal.cli;

import dev.tollgate.internal.thread.Threads;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Collects garbage once the heap has grown. JDK 25's serial collector would rather go on growing the old generation, up
 * to the heap's limit, than collect it.
 */
final class HeapKeeper implements Runnable {
    private static final Duration INTERVAL = Duration.ofSeconds(30);

    private long settled = Runtime.getRuntime().totalMemory();

    private HeapKeeper() {}

    static void start() {
        Future<?> unused = Executors.newSingleThreadScheduledExecutor(Threads.named("heap"))
                .scheduleWithFixedDelay(new HeapKeeper(), INTERVAL.toSeconds(), INTERVAL.toSeconds(), TimeUnit.SECONDS);
    }

    @Override
    public void run() {
        if (Runtime.getRuntime().totalMemory() > settled) {
            System.gc();
            settled = Runtime.getRuntime().totalMemory();
        }
    }
}
