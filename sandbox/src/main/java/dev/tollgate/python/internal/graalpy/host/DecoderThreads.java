package dev.tollgate.python.internal.graalpy.host;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The threads of one interpreter's unfinished decompressors. They have a limit of their own. */
final class DecoderThreads implements AutoCloseable {
    private static final int LIMIT = 256;
    private static final long STACK_BYTES = 256 << 10;
    /** Not below the worker's group, whose threads count against the script's limit. */
    private static final ThreadGroup GROUP =
            new ThreadGroup(Thread.currentThread().getThreadGroup().getParent(), "decoders");

    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();

    /** Null at the limit. */
    synchronized @Nullable Thread start(Runnable decoder) {
        threads.removeIf(thread -> !thread.isAlive());
        if (threads.size() >= LIMIT) {
            return null;
        }
        Thread thread = new Thread(GROUP, decoder, "decoder", STACK_BYTES);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
        return thread;
    }

    /** It is paused, so it ends at once. */
    void end(@Nullable Thread thread) {
        if (thread != null) {
            thread.interrupt();
            try {
                thread.join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
    }
}
