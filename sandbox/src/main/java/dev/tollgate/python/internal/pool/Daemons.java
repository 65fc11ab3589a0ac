package dev.tollgate.python.internal.pool;

/** Threads that never keep the server from exiting. */
public final class Daemons {
    private Daemons() {}

    public static Thread thread(String name, Runnable work) {
        Thread thread = new Thread(work, "tollgate-" + name);
        thread.setDaemon(true);
        return thread;
    }
}
