package dev.tollgate.python.internal.engine;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.isolation.internal.Bubblewrap;
import dev.tollgate.isolation.internal.HostPrograms;
import dev.tollgate.python.internal.pool.PythonEngine;
import dev.tollgate.python.internal.pool.ScriptLimits;
import dev.tollgate.python.internal.wire.RunnerScripts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The host's CPython in bubblewrap and under a system call filter, forked for each call. */
final class CPythonEngine implements PythonEngine {
    private static final List<String> SOURCES =
            List.of("values.py", "notebook.py", "figures.py", "runner.py", "confine.py", "cpython.py", "zygote.py");
    private static final List<String> NOTABLE_PACKAGES = List.of(
            "numpy", "pandas", "matplotlib", "scipy", "sympy", "scikit-learn", "statsmodels", "pillow", "openpyxl");
    /** Where Linux distributions keep the data of the standard library and of these packages. */
    private static final List<String> PACKAGE_DATA = List.of(
            "/etc/alternatives",
            "/etc/matplotlibrc",
            "/usr/share/matplotlib",
            "/usr/share/fonts",
            "/usr/share/zoneinfo");

    private final EngineSettings settings;
    private final HostPython python;
    private final Path bubblewrap;
    private final Supplier<Optional<Path>> deps;

    /** @throws ConfigException unless this Python runs under all of the isolation */
    CPythonEngine(
            EngineSettings settings, HostPython python, Optional<Path> bubblewrap, Supplier<Optional<Path>> deps) {
        this.settings = settings;
        this.python = python;
        this.deps = deps;
        this.bubblewrap = bubblewrap.orElseThrow(() -> new ConfigException(
                "engine",
                "The cpython engine needs Linux and bubblewrap, and there is no bwrap on the PATH."
                        + " Install it (apt install bubblewrap), or use engine: graalpy."));
        HostPrograms.Result probe = HostPrograms.run(command(Optional.empty(), true), Duration.ofSeconds(30));
        if (!probe.succeeded()) {
            throw new ConfigException(
                    "engine",
                    "The cpython engine does not start without isolation, which failed here: " + probe.tail() + "\n"
                            + Bubblewrap.remedy() + "\nOr use engine: graalpy.");
        }
    }

    @Override
    public String describe() {
        return "Python " + python.version() + " (CPython)";
    }

    @Override
    public List<String> packages() {
        return Stream.concat(settings.deps().stream(), NOTABLE_PACKAGES.stream().filter(python.packages()::containsKey))
                .distinct()
                .toList();
    }

    @Override
    public boolean drawsFigures() {
        return packages().stream().anyMatch(name -> name.startsWith("matplotlib") || name.startsWith("seaborn"));
    }

    @Override
    public ProcessBuilder worker() {
        return command(deps.get(), false);
    }

    private ProcessBuilder command(Optional<Path> installed, boolean probe) {
        ScriptLimits limits = settings.limits();
        Bubblewrap walls = new Bubblewrap(bubblewrap, limits.scratch().bytes()).add("--as-pid-1");
        python.files().forEach(walls::expose);
        PACKAGE_DATA.forEach(path -> walls.expose(Path.of(path)));
        walls.exposeProgram(python.executable());
        installed.ifPresent(folder -> walls.mount(folder, "/python/deps"));
        settings.mounts().forEach((guest, host) -> walls.mount(host, guest));
        Map<String, String> environment = new TreeMap<>(Map.of(
                "HOME", "/tmp",
                "USER", "sandbox",
                "MPLBACKEND", "Agg",
                // Each thread of these would take address space from the script, and none survives a fork.
                "OPENBLAS_NUM_THREADS", "1",
                "OMP_NUM_THREADS", "1",
                "NUMEXPR_NUM_THREADS", "1",
                "MALLOC_ARENA_MAX", "1",
                // Without /proc, a relocatable Python cannot find its own libraries.
                "LD_LIBRARY_PATH", python.libraries().toString()));
        environment.forEach((name, value) -> walls.add("--setenv", name, value));
        return walls.run(List.of(
                python.executable().toString(),
                "-I",
                "-B",
                "-X",
                "utf8",
                "-c",
                SOURCES.stream().map(RunnerScripts::read).collect(Collectors.joining("\n")),
                Json.write(Json.object(
                        "probe", probe,
                        "memory", limits.memory().bytes(),
                        "threads", limits.threads(),
                        "files", ScriptLimits.FILES,
                        "frame", limits.frameBytes(),
                        "syscalls", RunnerScripts.read("syscalls.txt")))));
    }
}
