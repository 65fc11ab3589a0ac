package dev.tollgate.mcp.internal;

import dev.tollgate.StoreException;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.mcp.internal.UpstreamFailure.Kind;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps one server connected, with backoff, and its list of tools current. Thread-safe. */
final class UpstreamSupervisor implements AutoCloseable {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    /** A connection that lasted this long was sound, and the next failure starts the backoff afresh. */
    private static final Duration SOUND = Duration.ofSeconds(10);
    /** Not every server tells of a change, and not every dead one closes its connection. */
    private static final Duration LOOK_EVERY = Duration.ofSeconds(30);

    private static final Duration LOOK_WHILE_HELD = Duration.ofSeconds(2);
    private static final Duration LOOK_AT_MOST = Duration.ofMillis(100);
    /** A call waits for a next attempt that is this near. */
    private static final Duration WORTH_WAITING = Duration.ofSeconds(2);

    /** Takes each list of tools, and tells whether any tool is held. */
    interface Lister {
        boolean listed(Map<String, Map<String, Object>> tools);
    }

    private final UpstreamConfig config;
    private final UpstreamSession.Connector connector;
    private final UpstreamLog log;
    private final Lister lister;
    private final Thread thread = Threads.named("upstream").newThread(this::run);

    private final CompletableFuture<Boolean> firstOutcome;

    private @Nullable UpstreamSession ready;
    private String failure = "has not started yet";
    private long failures;
    private long nextAttempt = System.nanoTime();
    private long changesHeard;
    private long changesListed;
    private boolean served;
    private boolean closed;

    /** @param firstOutcome is completed when an attempt fails */
    UpstreamSupervisor(
            UpstreamConfig config,
            UpstreamSession.Connector connector,
            UpstreamLog log,
            Lister lister,
            CompletableFuture<Boolean> firstOutcome) {
        this.firstOutcome = firstOutcome;
        this.config = config;
        this.connector = connector;
        this.log = log;
        this.lister = lister;
    }

    void start() {
        thread.start();
    }

    /** A connection whose tools have been listed since it last told of a change. It waits out one attempt at most. */
    synchronized UpstreamSession session(Duration patience) throws UpstreamFailure, InterruptedException {
        long end = System.nanoTime() + patience.toNanos();
        long changes = changesHeard;
        long giveUpAt = failures + (ready == null ? 1 : 2);
        while (ready == null || ready.rpc.ended().isDone() || changesListed < changes) {
            long now = System.nanoTime();
            if (closed || failures >= giveUpAt || end - now <= 0 || nextAttempt - now > WORTH_WAITING.toNanos()) {
                throw new UpstreamFailure(Kind.NOT_SENT, failure);
            }
            TimeUnit.NANOSECONDS.timedWait(this, end - now);
        }
        return ready;
    }

    /** A call got its answer, so the server is sound however briefly it lives. */
    synchronized void served() {
        served = true;
    }

    private void run() {
        Duration pause = FIRST_PAUSE;
        try {
            while (!isClosed()) {
                long started = System.nanoTime();
                UpstreamSession session = null;
                try {
                    session = new UpstreamSession(config, connector, log, this::toolsChanged);
                    serve(session);
                } catch (UpstreamFailure | RuntimeException e) {
                    pause = wasSound(started) ? FIRST_PAUSE : pause;
                    String reason =
                            e instanceof UpstreamFailure ? Texts.reason(e) : "cannot be used: " + Texts.reason(e);
                    failed(reason, pause);
                    pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
                    firstOutcome.complete(false);
                } finally {
                    if (session != null) {
                        session.close();
                    }
                }
                TimeUnit.NANOSECONDS.sleep(untilNextAttempt());
            }
        } catch (InterruptedException e) {
            // Closed.
        }
    }

    private void serve(UpstreamSession session) throws UpstreamFailure, InterruptedException {
        Future<?> unused = session.rpc.ended().thenRun(this::wake);
        session.open();
        boolean held = false;
        for (boolean first = true; ; first = false) {
            long changes = heard();
            try {
                held = lister.listed(session.listTools());
                listed(session, changes);
            } catch (UpstreamFailure e) {
                // A server that does one thing at a time may only be busy with a call, which must not be cut off.
                if (first || !session.rpc.hasCalls()) {
                    throw e;
                }
            } catch (StoreException e) {
                if (first) {
                    throw e;
                }
                log.note("cannot have its tools compared with their pins: " + Texts.reason(e));
            }
            awaitChange(session, changes, held ? LOOK_WHILE_HELD : LOOK_EVERY);
        }
    }

    private synchronized void awaitChange(UpstreamSession session, long changes, Duration atMost)
            throws UpstreamFailure, InterruptedException {
        long started = System.nanoTime();
        while (!session.rpc.ended().isDone()) {
            long left = started + (changesHeard > changes ? LOOK_AT_MOST : atMost).toNanos() - System.nanoTime();
            if (left <= 0) {
                return;
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        throw new UpstreamFailure(Kind.LOST, session.rpc.ended().join());
    }

    private synchronized void listed(UpstreamSession session, long changes) {
        ready = session;
        changesListed = changes;
        failure = "does not answer";
        notifyAll();
    }

    private void failed(String reason, Duration pause) {
        synchronized (this) {
            ready = null;
            failure = reason;
            failures++;
            nextAttempt = System.nanoTime() + pause.toNanos();
            notifyAll();
        }
        if (!isClosed()) {
            log.note(reason + ". The next attempt is in " + Durations.format(pause));
        }
    }

    private synchronized boolean wasSound(long started) {
        boolean sound = served || (ready != null && System.nanoTime() - started > SOUND.toNanos());
        served = false;
        return sound;
    }

    private synchronized void toolsChanged() {
        changesHeard++;
        notifyAll();
    }

    private synchronized void wake() {
        notifyAll();
    }

    private synchronized long heard() {
        return changesHeard;
    }

    private synchronized long untilNextAttempt() {
        return nextAttempt - System.nanoTime();
    }

    private synchronized boolean isClosed() {
        return closed;
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            failure = "was stopped";
            notifyAll();
        }
        thread.interrupt();
        try {
            thread.join(5000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
