package dev.tollgate.python.internal.graalpy;

import java.io.IOException;
import java.io.OutputStream;

/** Ends a helper process when its input ends, which it does when the server dies. */
final class Lifeline {
    private Lifeline() {}

    static void hold() {
        Thread thread = new Thread(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                System.err.println(e);
            }
            ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
            Runtime.getRuntime().halt(1);
        });
        thread.setDaemon(true);
        thread.start();
    }
}
