package dev.tollgate.python.internal.graalpy;

/** Keeps a worker's memory flat. GraalPy holds on to a little of each closed context, and to the code that it ran. */
final class WorkerHeap {
    private static final long LEFTOVER_LIMIT = 160L << 20;
    private static final long GARBAGE_ALLOWANCE = 96L << 20;

    private long liveAfterCollection;

    /** Gives unused memory back to the system. */
    void shrink() {
        System.gc();
        liveAfterCollection = used();
    }

    /** Whether so much is left over from closed contexts that a new worker should take over. */
    boolean isClogged() {
        if (used() > Math.max(LEFTOVER_LIMIT, liveAfterCollection + GARBAGE_ALLOWANCE)) {
            shrink();
            return liveAfterCollection > LEFTOVER_LIMIT;
        }
        return false;
    }

    private static long used() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
