package dev.tollgate.internal.toolset;

import dev.tollgate.Secrets;
import dev.tollgate.Toolset;
import java.util.function.Predicate;

/** A toolset whose tools another server defines. The gate asks for them again whenever it says that they changed.
 * It changes only while it holds its own monitor.
 */
public interface ChangingToolset extends Toolset {
    /** What the gate offers such a toolset. */
    record Host(String name, PinStore pins, Secrets secrets, Runnable toolsChanged) {}

    /** Starts to connect, and returns at once. All are started before any is asked for its tools. */
    void start(Host host);

    /** False for a tool that is gone for now. Config may still name it. */
    boolean offers(String tool);

    /** Whether a tool that fits a name or glob may yet appear, as things stand now: the server has not been heard from. */
    Predicate<String> awaited();
}
