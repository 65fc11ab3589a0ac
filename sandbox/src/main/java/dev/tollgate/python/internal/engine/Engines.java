package dev.tollgate.python.internal.engine;

import dev.tollgate.python.internal.pool.Engine;
import java.util.Optional;

/** Chooses the engine. */
public final class Engines {
    private Engines() {}

    public static Engine choose(EngineSettings settings) {
        return new GraalPyEngine(
                settings, new WorkerJvm(WorkerClassPath.find(Engines.class.getClassLoader())), Optional::empty);
    }
}
