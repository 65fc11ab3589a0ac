package dev.tollgate.server.internal.cli;

import dev.tollgate.gate.Gate;
import dev.tollgate.server.internal.config.ServerConfig;
import dev.tollgate.server.internal.log.CallLog;
import dev.tollgate.server.internal.log.StderrLog;
import java.util.ArrayDeque;
import java.util.Deque;

/** The gate of a command that serves, with its observers and the way that it stops. */
final class ServedGate {
    final Gate gate;

    private final Deque<Runnable> stops = new ArrayDeque<>();

    ServedGate(ServerConfig config) {
        gate = config.gate();
        // One hook, so that a signal and a normal exit stop things in the same order: the last added first.
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "tollgate-shutdown"));
        onStop(gate::close);
        config.tracing().ifPresent(tracing -> {
            gate.listen(tracing);
            onStop(tracing::close);
        });
        if (Boolean.getBoolean(StderrLog.VERBOSE) || config.logsJson()) {
            gate.listen(new CallLog());
        }
        HeapKeeper.start();
    }

    synchronized void onStop(Runnable action) {
        stops.push(action);
    }

    synchronized void stop() {
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }

    /** Makes SIGTERM an orderly stop with status 0, where the JVM would report 143. */
    void exitCleanlyOnTerm() {
        Signals.handle("TERM", () -> {
            stop();
            System.exit(0);
        });
    }
}
