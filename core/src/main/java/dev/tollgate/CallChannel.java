package dev.tollgate;

import dev.tollgate.internal.thread.OneTimeSignal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The caller's end of one call: it can cancel the call and, by overriding, hear from it. Thread-safe. */
public class CallChannel {
    private final OneTimeSignal cancellation = new OneTimeSignal();
    private final List<Object> attachments = new CopyOnWriteArrayList<>();

    /**
     * Hands an object to this call's tool, and to any that it calls, through {@link ToolContext#attachment}. Rules and
     * receipts never see it.
     */
    public final CallChannel attach(Object attachment) {
        attachments.add(attachment);
        return this;
    }

    /** The first attachment of this type. */
    public final <T> Optional<T> attachment(Class<T> type) {
        return attachments.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    /** Stops the call and the real work behind it. The tool's own stop actions may run on this thread. */
    public final void cancel() {
        cancellation.fire();
    }

    public final boolean isCancelled() {
        return cancellation.hasFired();
    }

    /** Runs the action when the call is cancelled, or at once if it already is. */
    public final ToolContext.Registration onCancel(Runnable action) {
        return cancellation.listen(action)::run;
    }

    /** Called on the tool's thread. {@code total} is 0 when unknown. */
    public void progress(double done, double total, String message) {}

    /** Called on the tool's thread. */
    public void log(LogLevel level, String message) {}
}
