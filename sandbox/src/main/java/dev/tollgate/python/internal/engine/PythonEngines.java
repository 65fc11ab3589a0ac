package dev.tollgate.python.internal.engine;

import dev.tollgate.ConfigException;
import dev.tollgate.ToolException;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.isolation.internal.Bubblewrap;
import dev.tollgate.python.internal.pool.PythonEngine;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Chooses the engine. */
public final class PythonEngines {
    private static final Logger LOG = LoggerFactory.getLogger(PythonEngines.class);

    private final EngineSettings settings;
    private final Optional<Path> bubblewrap;
    private final PythonDependencies dependencies;

    PythonEngines(EngineSettings settings, Optional<Path> bubblewrap) {
        this.settings = settings;
        this.bubblewrap = bubblewrap;
        this.dependencies = new PythonDependencies(settings);
    }

    /**
     * Starts no worker. It installs packages only if the choice depends on them, and they are not in the cache.
     *
     * @throws ConfigException if no engine can work as configured
     */
    public static PythonEngine choose(EngineSettings settings) {
        return new PythonEngines(settings, Bubblewrap.find()).choose();
    }

    PythonEngine choose() {
        if (settings.name() == EngineName.CPYTHON) {
            return cpython(HostPython.find(settings.interpreter(), settings.deps()));
        }
        if (settings.name() == EngineName.GRAALPY || settings.deps().isEmpty()) {
            return graalpy();
        }
        try {
            return byDependencies();
        } catch (ToolException | UncheckedIOException e) {
            throw new ConfigException("deps", String.valueOf(e.getMessage()), e);
        }
    }

    private PythonEngine byDependencies() {
        if (dependencies.pureFolder().isSound()) {
            return graalpy();
        }
        HostPython python;
        PythonEngine cpython;
        try {
            python = HostPython.find(null, settings.deps());
            cpython = cpython(python);
        } catch (ConfigException noCpython) {
            try {
                dependencies.installPure(jvm(), List.of());
            } catch (ToolException e) {
                throw new ConfigException("deps", e.getMessage() + "\n" + noCpython.getMessage(), e);
            }
            return graalpy();
        }
        String reason = whyCpython(python);
        if (reason == null) {
            return graalpy();
        }
        LOG.warn("Python scripts run on the cpython engine ({}), because {}.", python.executable(), reason);
        return cpython;
    }

    /** Resolves for CPython first: asked for pure wheels at once, pip would settle for releases that are years old. */
    private @Nullable String whyCpython(HostPython python) {
        String names = String.join(", ", settings.deps());
        PackageFolder folder = dependencies.folderFor(python);
        boolean settledBefore = folder.isSound();
        if (dependencies.installFor(python).isEmpty() || folder.distributions().isEmpty()) {
            return "it already has " + names;
        }
        if (PythonDependencies.hasNativeCode(folder)) {
            return "installing " + names + " brings native code";
        }
        String needsHost = "installing " + names + " takes packages that only it has";
        if (settledBefore) {
            return needsHost;
        }
        try {
            dependencies.installPure(jvm(), PythonDependencies.pins(folder));
            CacheFiles.delete(folder.path());
            return null;
        } catch (ToolException | ConfigException e) {
            return needsHost;
        }
    }

    private PythonEngine cpython(HostPython python) {
        return new CPythonEngine(settings, python, bubblewrap, new Lazy<>(() -> dependencies.installFor(python)));
    }

    private PythonEngine graalpy() {
        WorkerJvm jvm = jvm();
        return new GraalPyEngine(settings, jvm, bubblewrap, new Lazy<>(() -> dependencies.installPure(jvm, List.of())));
    }

    private static WorkerJvm jvm() {
        return new WorkerJvm(WorkerClassPath.find(PythonEngines.class.getClassLoader()));
    }
}
