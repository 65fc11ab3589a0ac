package dev.tollgate.internal.approval;

import dev.tollgate.Secrets;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.internal.thread.Threads;
import java.net.URI;
import java.time.Clock;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What goes on beside the calls while requests are open: notices are sent, and expiries get their receipts. */
public final class ApprovalWatch implements AutoCloseable {
    private static final long SWEEP_SECONDS = 2;

    private final ApprovalQueue queue;
    private final Secrets secrets;
    private final Lazy<ScheduledExecutorService> timer =
            new Lazy<>(() -> Executors.newSingleThreadScheduledExecutor(Threads.named("approvals")));
    private final Lazy<WebhookSender> sender;
    private @Nullable Future<?> nextSweep;
    private volatile URI console = URI.create("http://127.0.0.1:3002/console");
    private boolean closed;

    public ApprovalWatch(ApprovalQueue queue, WebhookSigner signer, Secrets secrets, Clock clock) {
        this.queue = queue;
        this.secrets = secrets;
        sender = new Lazy<>(() -> new WebhookSender(timer.get(), signer, clock));
    }

    /** Until this is called, notices link to where {@code tollgate console} listens by default. */
    public void consoleIsAt(URI address) {
        console = address;
    }

    /** Returns at once. */
    synchronized void opened(ApprovalRequest request, @Nullable WebhookSettings webhook) {
        watch();
        if (webhook != null && !closed) {
            timer.get()
                    .execute(() -> sender.get()
                            .send(webhook, request.id(), WebhookNotice.of(request, webhook, console, secrets)));
        }
    }

    /** Sweeps the queue every few seconds, until it is empty. */
    public synchronized void watch() {
        if (nextSweep == null && !closed) {
            nextSweep = timer.get().schedule(this::sweep, SWEEP_SECONDS, TimeUnit.SECONDS);
        }
    }

    private void sweep() {
        synchronized (this) {
            nextSweep = null;
        }
        try {
            queue.expire();
            if (queue.isEmpty()) {
                return;
            }
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(ApprovalWatch.class)
                    .debug("Approvals were not swept: {}", secrets.hide(Texts.reason(e)));
        }
        watch();
    }

    @Override
    public synchronized void close() {
        closed = true;
        timer.ifMade(ScheduledExecutorService::shutdownNow);
    }
}
