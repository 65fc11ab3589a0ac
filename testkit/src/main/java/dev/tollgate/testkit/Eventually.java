package dev.tollgate.testkit;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for something that another thread or process does. The bound only keeps a broken test from hanging. */
public final class Eventually {
    private static final Duration BOUND = Duration.ofSeconds(90);

    private Eventually() {}

    public static void holds(String what, Callable<Boolean> condition) throws Exception {
        long end = System.nanoTime() + BOUND.toNanos();
        while (!condition.call()) {
            if (System.nanoTime() > end) {
                throw new AssertionError("Never happened: " + what);
            }
            Thread.sleep(10);
        }
    }
}
