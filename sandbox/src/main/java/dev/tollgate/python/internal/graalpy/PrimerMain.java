package dev.tollgate.python.internal.graalpy;

import dev.tollgate.python.internal.wire.RunnerScripts;
import dev.tollgate.python.internal.wire.WorkerFrame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * The process that makes the bytecode and the cache. It runs no script but Tollgate's own. With a path as its argument it saves the
 * standard library's bytecode there; with none it does what a worker does, so that the JVM can archive the classes.
 */
public final class PrimerMain {
    private PrimerMain() {}

    public static void main(String[] arguments) throws Exception {
        Lifeline.hold();
        FutureTask<Boolean> work = new FutureTask<>(() -> prime(arguments));
        new Thread(null, work, "primer", WorkerMain.STACK_BYTES).start();
        int status = 1;
        try {
            status = work.get() ? 0 : 1;
        } catch (ExecutionException e) {
            System.err.println(e);
        }
        System.exit(status);
    }

    private static boolean prime(String[] arguments) throws IOException {
        Interpreters factory = new Interpreters();
        Interpreter interpreter = new Interpreter(factory, frame -> {});
        if (arguments.length > 0) {
            interpreter.runTrusted(RunnerScripts.read("precompile.py"));
            factory.bytecode().save(Path.of(arguments[0]));
            return true;
        }
        boolean more = true;
        while (more) {
            more = interpreter.preloadNext();
        }
        interpreter.runTrusted(RunnerScripts.read("rehearsal.py"));
        interpreter.destroy();
        return new Interpreter(factory, frame -> {}).run("{\"code\":\"1\"}").kind() == WorkerFrame.DONE;
    }
}
