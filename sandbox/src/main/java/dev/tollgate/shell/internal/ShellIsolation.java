package dev.tollgate.shell.internal;

import dev.tollgate.isolation.internal.SandboxResources;
import java.util.List;

/** Where commands run. A holder process keeps a run's files, and each call is a process that joins it. */
sealed interface ShellIsolation permits BubblewrapShell, ContainerShell {
    String CALL_SCRIPT = SandboxResources.read(ShellIsolation.class, "call.sh");

    List<String> RUN = List.of("run");

    /** A process that prints {@code ready} and its id, and lives until its input is closed. */
    ProcessBuilder holder(String name);

    /** Runs {@code call.sh} with these arguments. */
    ProcessBuilder call(FolderHolder holder, List<String> arguments);

    /** Told after each call, so that the next command may start sooner. */
    default void prepare(FolderHolder holder) {}

    /** Ends all that a call started, whether or not it still runs. False if that is not certain. */
    boolean endAll(FolderHolder holder, Process call) throws InterruptedException;

    /** Asked while a call runs, for where the kernel does not keep the sum. */
    boolean exceedsMemory(Process call);

    /** What to do when a holder or a call does not start. */
    String remedy();
}
