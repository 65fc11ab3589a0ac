package dev.tollgate.python;

import dev.tollgate.CallChannel;
import dev.tollgate.LogLevel;

/** A server to kill: it says when its endless script runs. */
public final class SpinningServer {
    private SpinningServer() {}

    public static void main(String[] arguments) {
        PythonToolset.Builder python = arguments[0].startsWith("CPython") ? Pythons.cpython() : Pythons.graalpy();
        Pythons.gate(python).call(Pythons.call("print('spinning')\nwhile True: pass"), new CallChannel() {
            @Override
            public void log(LogLevel level, String message) {
                System.out.println("\n" + message);
            }
        });
    }
}
