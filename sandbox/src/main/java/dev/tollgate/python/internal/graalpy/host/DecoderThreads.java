package dev.tollgate.python.internal.graalpy.host;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The threads of one interpreter's unfinished decompressors. They have a limit of their own. */
final class DecoderThreads implements AutoCloseable {
    private static final int LIMIT = 256;
    private static final long STACK_BYTES = 256 << 10;
    /** Not below the worker's group, whose threads count against the script's limit. */
    private static final ThreadGroup GROUP =
            new ThreadGroup(Thread.currentThread().getThreadGroup().getParent(), "decoders");

    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();

    /** False at the limit. */
    synchronized boolean start(Runnable decoder) {
        threads.removeIf(thread -> !thread.isAlive());
        if (threads.size() >= LIMIT) {
            return false;
        }
        Thread thread = new Thread(GROUP, decoder, "decoder", STACK_BYTES);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
        return true;
    }

    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
    }
}
