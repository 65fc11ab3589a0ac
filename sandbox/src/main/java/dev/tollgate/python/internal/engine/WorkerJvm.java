package dev.tollgate.python.internal.engine;

import dev.tollgate.ByteSize;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The command line of a JVM that runs GraalPy: the server's own JDK, with only GraalPy and its mends on the class path. */
record WorkerJvm(WorkerClassPath classPath) {
    static final Path HOME = Path.of(System.getProperty("java.home"));

    /** What GraalPy itself and the young generation take of the heap. */
    private static final long OWN_HEAP = 160L << 20;

    static String java() {
        return HOME.resolve("bin").resolve("java").toString();
    }

    /** Changes whenever the JDK or a jar does. */
    String identity() {
        return CacheFiles.key(
                Runtime.version(),
                CacheFiles.stamp(HOME.resolve("lib").resolve("modules")),
                classPath.entries().stream().map(CacheFiles::stamp).toList());
    }

    /** The command of GraalPy's own pip. */
    List<String> pip(Path cache) {
        List<String> command = command(ByteSize.mebibytes(1024), cache.resolve("truffle"));
        command.add("dev.tollgate.python.internal.graalpy.PipMain");
        return command;
    }

    /** All but the main class. Truffle unpacks a native library of its own into {@code unpacked}. */
    List<String> command(ByteSize memory, Path unpacked) {
        List<String> command = new ArrayList<>(List.of(
                java(),
                "-Xmx" + (memory.bytes() + OWN_HEAP) / 1024 + "k",
                "-Xms160m",
                "-Xmn48m",
                // A Python frame takes some kilobytes, and a script's threads may nest a thousand.
                "-Xss16m",
                // Not every JDK has all of these.
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-XX:TrimNativeHeapInterval=5000",
                "-XX:+UseSerialGC",
                "-XX:+UseTransparentHugePages",
                "-XX:MinHeapFreeRatio=20",
                "-XX:MaxHeapFreeRatio=40",
                "-XX:-ShrinkHeapInSteps",
                "-XX:SoftRefLRUPolicyMSPerMB=100",
                // Most code of the first seconds never runs again, and optimising it would starve the first script.
                "-XX:Tier2InvokeNotifyFreqLog=14",
                "-XX:Tier2BackedgeNotifyFreqLog=17",
                "-XX:Tier4InvocationThreshold=30000",
                "-XX:Tier4MinInvocationThreshold=4000",
                "-XX:Tier4CompileThreshold=90000",
                "-XX:Tier4BackEdgeThreshold=240000",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UsePerfData",
                "-XX:+DisableAttachMechanism",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:+ErrorFileToStderr",
                // Standard output carries frames, so the JVM must keep off it.
                "-XX:+DisplayVMOutputToStderr",
                "-Xlog:disable",
                "-Dfile.encoding=UTF-8",
                "-Duser.timezone=UTC",
                "-Duser.language=en",
                "-Duser.name=sandbox",
                "-Duser.home=/tmp",
                // Newer JDKs stop at 100 levels, and count each &amp; against a small limit. Expansion keeps its limit.
                "-Djdk.xml.maxElementDepth=0",
                "-Djdk.xml.elementAttributeLimit=10000",
                "-Djdk.xml.maxGeneralEntitySizeLimit=0",
                "-Djdk.xml.totalEntitySizeLimit=50000000",
                "-Dtruffle.UseFallbackRuntime=true",
                "-Dpolyglotimpl.AttachLibraryFailureAction=ignore",
                "-Dpolyglot.engine.userResourceCache=" + unpacked,
                "-Dtollgate.resources=" + classPath.resources(),
                "-Dtollgate.mends=" + classPath.mends(),
                "-cp",
                classPath.joined()));
        if (Runtime.version().feature() >= 25) {
            command.addAll(List.of("-XX:+UseCompactObjectHeaders", "--enable-native-access=ALL-UNNAMED"));
            // Cached machine code would tie the archive to this processor, and it may be built into an image.
            command.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-AOTAdapterCaching"));
        }
        if (Runtime.version().feature() >= 23) {
            command.add("--sun-misc-unsafe-memory-access=allow");
        }
        return command;
    }
}
