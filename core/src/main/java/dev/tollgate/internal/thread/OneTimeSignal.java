package dev.tollgate.internal.thread;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Something that happens at most once, with actions to run when it does. */
public final class OneTimeSignal {
    private final Set<Listener> listeners = new LinkedHashSet<>();
    private volatile boolean fired;

    public boolean hasFired() {
        return fired;
    }

    public void fire() {
        List<Listener> waiting;
        synchronized (listeners) {
            fired = true;
            waiting = List.copyOf(listeners);
            listeners.clear();
        }
        waiting.forEach(Listener::run);
    }

    /** Returns what removes the action. Removal waits for a running action, so that it never hits later work. */
    public Runnable listen(Runnable action) {
        Listener listener = new Listener(action);
        boolean late;
        synchronized (listeners) {
            late = fired;
            if (!late) {
                listeners.add(listener);
            }
        }
        if (late) {
            listener.run();
        }
        return () -> {
            synchronized (listeners) {
                listeners.remove(listener);
            }
            listener.disarm();
        };
    }

    private static final class Listener {
        private @Nullable Runnable action;

        Listener(Runnable action) {
            this.action = action;
        }

        synchronized void run() {
            Runnable once = action;
            action = null;
            try {
                if (once != null) {
                    once.run();
                }
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(OneTimeSignal.class).warn("An action that stops a call failed", e);
            }
        }

        synchronized void disarm() {
            action = null;
        }
    }
}
