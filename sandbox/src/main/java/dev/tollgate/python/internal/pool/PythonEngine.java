package dev.tollgate.python.internal.pool;

import java.util.List;

/** A way to run Python in worker processes. Thread-safe. */
public interface PythonEngine extends AutoCloseable {
    /** For the model, such as {@code Python 3.12 (GraalPy)}. */
    String describe();

    /** The third-party packages worth telling the model of. */
    List<String> packages();

    boolean drawsFigures();

    /** Where it is not as a model expects of Python, in a sentence or two. */
    default List<String> caveats() {
        return List.of();
    }

    /** The command of a new worker. The first call may take long, since it installs the dependencies. */
    ProcessBuilder worker();

    /** A worker came up. */
    default void workerStarted() {}

    /** A worker did not come up. Tells whether something was changed that makes another try worthwhile. */
    default boolean recover() {
        return false;
    }

    /** Does now what would be done in the background, and gives warnings for the operator. */
    default List<String> check() {
        return List.of();
    }

    @Override
    default void close() {}
}
