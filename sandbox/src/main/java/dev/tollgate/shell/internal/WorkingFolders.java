package dev.tollgate.shell.internal;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.thread.Threads;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The working folders by principal and run, and why those that are gone were lost. A folder serves one call at a time. */
final class WorkingFolders implements AutoCloseable {
    private static final int LOSSES_REMEMBERED = 10_000;

    record Owner(String principal, String run) {}

    /** A run's turn. Only the call that has it touches the holder. */
    final class Turn implements AutoCloseable {
        private final Owner owner;
        private volatile @Nullable FolderHolder holder;
        private boolean taken;
        private long lastUsed;

        private Turn(Owner owner) {
            this.owner = owner;
        }

        /** Starts the folder if there is none, and then says so in the notes. */
        FolderHolder holder(List<String> notes) throws IOException, InterruptedException {
            FolderHolder current = holder;
            if (current != null && current.isAlive()) {
                return current;
            }
            if (current != null) {
                current.release();
            }
            FolderHolder started = FolderHolder.start(isolation);
            synchronized (WorkingFolders.this) {
                if (closed) {
                    started.release();
                    throw new IOException("The server is stopping.");
                }
                holder = started;
                String reason = current == null ? losses.remove(owner) : "its sandbox ended";
                notes.add(
                        reason == null
                                ? "This run has a new, empty working folder. No files from before a restart of the server are in it."
                                : "This run's files were lost, because " + reason
                                        + ". The working folder was empty when this call began.");
            }
            return started;
        }

        @Override
        public void close() {
            synchronized (WorkingFolders.this) {
                taken = false;
                lastUsed = System.nanoTime();
                if (holder == null) {
                    turns.remove(owner);
                }
                WorkingFolders.this.notifyAll();
            }
        }
    }

    private final ShellIsolation isolation;
    private final ShellLimits limits;
    private final Map<Owner, Turn> turns = new LinkedHashMap<>();
    private final Map<Owner, String> losses = new LinkedHashMap<>();
    private final ScheduledExecutorService sweeper =
            Executors.newSingleThreadScheduledExecutor(Threads.named("shell-idle"));
    private boolean closed;

    WorkingFolders(ShellIsolation isolation, ShellLimits limits) {
        this.isolation = isolation;
        this.limits = limits;
        long period = Math.max(50, Math.min(10_000, limits.idle().toMillis() / 4));
        var unused = sweeper.scheduleWithFixedDelay(this::expire, period, period, TimeUnit.MILLISECONDS);
    }

    synchronized Turn take(Owner owner) throws InterruptedException {
        Turn turn = awaitFree(owner);
        if (turn == null) {
            makeRoom(owner);
            turn = new Turn(owner);
            turns.put(owner, turn);
        }
        turn.taken = true;
        return turn;
    }

    synchronized void reset(Owner owner) throws InterruptedException {
        Turn turn = awaitFree(owner);
        if (turn != null) {
            drop(turn, "it was reset");
        }
    }

    @Override
    public void close() {
        List<FolderHolder> holders;
        synchronized (this) {
            closed = true;
            holders = turns.values().stream()
                    .flatMap(turn -> Stream.ofNullable(turn.holder))
                    .toList();
            notifyAll();
        }
        sweeper.shutdownNow();
        holders.forEach(FolderHolder::release);
        holders.forEach(FolderHolder::close);
    }

    private @Nullable Turn awaitFree(Owner owner) throws InterruptedException {
        long deadline = System.nanoTime() + limits.timeout().toNanos();
        while (!closed) {
            Turn turn = turns.get(owner);
            if (turn == null || !turn.taken) {
                return turn;
            }
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                throw new ToolException(
                        ErrorCode.BUSY,
                        "This run's shell was busy with other calls for " + Durations.format(limits.timeout())
                                + ". Call again when they have ended.");
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        throw new ToolException(ErrorCode.UNAVAILABLE, "The server is stopping.");
    }

    /** A principal's own folders go first, so that one who names many runs pushes out no one else's. */
    private void makeRoom(Owner newcomer) {
        if (turns.size() >= limits.runs()) {
            String limit = "only " + limits.runs() + " runs can have a working folder at once";
            Turn oldest = turns.values().stream()
                    .filter(turn -> !turn.taken)
                    .min(Comparator.comparing(
                                    (Turn turn) -> !turn.owner.principal().equals(newcomer.principal()))
                            .thenComparingLong(turn -> turn.lastUsed))
                    .orElseThrow(() ->
                            new ToolException(ErrorCode.BUSY, "The shell is busy: " + limit + ". Try again shortly."));
            drop(oldest, limit);
        }
    }

    private synchronized void expire() {
        for (Turn turn : List.copyOf(turns.values())) {
            if (!turn.taken && System.nanoTime() - turn.lastUsed > limits.idle().toNanos()) {
                drop(turn, "they were not used for " + Durations.format(limits.idle()));
            }
        }
    }

    private void drop(Turn turn, String reason) {
        turns.remove(turn.owner);
        requireNonNull(turn.holder).release();
        losses.put(turn.owner, reason);
        if (losses.size() > LOSSES_REMEMBERED) {
            losses.remove(losses.keySet().iterator().next());
        }
    }
}
