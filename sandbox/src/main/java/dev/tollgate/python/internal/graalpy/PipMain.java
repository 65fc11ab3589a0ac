package dev.tollgate.python.internal.graalpy;

import dev.tollgate.python.internal.wire.RunnerScripts;
import java.util.stream.Stream;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.EnvironmentAccess;
import org.graalvm.polyglot.io.IOAccess;

/** Runs the pip that GraalPy brings, for a machine that has no other. It has the host's files and network, as any pip does. */
public final class PipMain {
    private PipMain() {}

    public static void main(String[] arguments) {
        Lifeline.hold();
        Context context = Context.newBuilder("python")
                .option("engine.WarnInterpreterOnly", "false")
                .allowIO(IOAccess.ALL)
                .allowCreateThread(true)
                .allowCreateProcess(true)
                .allowEnvironmentAccess(EnvironmentAccess.INHERIT)
                .arguments(
                        "python",
                        Stream.concat(Stream.of("pip"), Stream.of(arguments)).toArray(String[]::new))
                .build();
        System.exit(context.eval("python", RunnerScripts.read("bundled_pip.py")).asInt());
    }
}
