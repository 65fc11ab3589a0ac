package dev.tollgate.shell.internal;

import dev.tollgate.internal.thread.Threads;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A sandbox that is set up between calls, and waits on its input for the run's next command. */
final class SpareSandbox {
    private static final Logger LOG = LoggerFactory.getLogger(SpareSandbox.class);

    private final CompletableFuture<Optional<Process>> process = new CompletableFuture<>();

    SpareSandbox(ProcessBuilder command) {
        // bubblewrap dies with the thread that started it, so that one stays with the process.
        Threads.start("shell-spare", () -> {
            try {
                Process started = command.start();
                process.complete(Optional.of(started));
                started.waitFor();
            } catch (IOException | InterruptedException e) {
                LOG.debug("There is no spare sandbox: {}", e.toString());
            } finally {
                process.complete(Optional.empty());
            }
        });
    }

    Optional<Process> take() {
        return process.join().filter(Process::isAlive);
    }

    /** Gives it an empty command, which ends it at any stage of its start. */
    void discard() {
        try {
            Optional<Process> waiting = take();
            if (waiting.isPresent()) {
                waiting.get().getOutputStream().close();
            }
        } catch (IOException e) {
            LOG.debug("A spare sandbox has ended already: {}", e.toString());
        }
    }
}
