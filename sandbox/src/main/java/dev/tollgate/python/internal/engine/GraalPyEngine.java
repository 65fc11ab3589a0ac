package dev.tollgate.python.internal.engine;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.isolation.internal.Bubblewrap;
import dev.tollgate.isolation.internal.HostPrograms;
import dev.tollgate.python.internal.pool.PythonEngine;
import dev.tollgate.python.internal.pool.ScriptLimits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** GraalPy in a JVM of its own, and inside bubblewrap too where that works. */
final class GraalPyEngine implements PythonEngine {
    static final String PYTHON_VERSION = "3.12";

    private static final Logger LOG = LoggerFactory.getLogger(GraalPyEngine.class);
    private static final Path TIME_ZONES = Path.of("/usr/share/zoneinfo");
    /** The first scripts get the processor before the cache does. */
    private static final Duration FILL_DELAY = Duration.ofSeconds(3);

    private final EngineSettings settings;
    private final WorkerJvm jvm;
    private final Supplier<Optional<Path>> deps;
    private final Lazy<GraalPyCache> cache;
    private final Lazy<Optional<Path>> bubblewrap;
    private final Lazy<List<Path>> jdkFiles = new Lazy<>(GraalPyEngine::jdkFiles);
    private final Thread filler = Threads.named("python-cache").newThread(this::fillLater);
    private boolean fillingStopped;
    private volatile boolean avoidCache;

    GraalPyEngine(EngineSettings settings, WorkerJvm jvm, Optional<Path> bubblewrap, Supplier<Optional<Path>> deps) {
        this.settings = settings;
        this.jvm = jvm;
        this.deps = deps;
        this.bubblewrap = new Lazy<>(() -> ifWorking(bubblewrap));
        cache = new Lazy<>(() -> new GraalPyCache(settings.cache().get(), jvm));
    }

    @Override
    public String describe() {
        return "Python " + PYTHON_VERSION + " (GraalPy)";
    }

    @Override
    public List<String> packages() {
        return settings.deps();
    }

    @Override
    public boolean drawsFigures() {
        return false;
    }

    @Override
    public List<String> caveats() {
        return List.of("sqlite3, bz2 and lzma work; ctypes and native packages such as numpy and pandas do not."
                + " Sets keep their order of insertion, so sort them. Close files and archives yourself, with `with`.");
    }

    @Override
    public ProcessBuilder worker() {
        Map<String, Path> folders = new LinkedHashMap<>(settings.mounts());
        deps.get().ifPresent(installed -> folders.put("/python/deps", installed));
        if (Files.isDirectory(TIME_ZONES)) {
            folders.put("/usr/share/zoneinfo", TIME_ZONES);
        }
        Optional<Path> jail = bubblewrap.get();
        List<Path> cached = cachedFiles();
        ScriptLimits limits = settings.limits();
        List<String> command =
                jvm.command(limits.memory(), jail.isPresent() ? Path.of("/tmp/truffle") : unpackingFolder());
        command.addAll(cached.isEmpty() ? List.of() : cache.get().options());
        command.add("-Dtollgate.scratch=" + limits.scratch().bytes());
        command.add("-Dtollgate.files=" + ScriptLimits.FILES);
        command.add("-Dtollgate.threads=" + limits.threads());
        folders.forEach(
                (guest, host) -> command.add("-Dtollgate.folder." + guest + "=" + (jail.isPresent() ? guest : host)));
        command.add("dev.tollgate.python.internal.graalpy.WorkerMain");
        ProcessBuilder worker;
        if (jail.isPresent()) {
            Bubblewrap walls = walls(jail.get());
            jvm.classPath().entries().forEach(walls::expose);
            cached.forEach(walls::expose);
            folders.forEach((guest, host) -> walls.mount(host, guest));
            worker = walls.run(command);
        } else {
            worker = HostPrograms.withoutEnvironment(command);
        }
        // The JVM reads file names in the locale's encoding. Scripts see no environment.
        worker.environment().put("LC_ALL", "C.UTF-8");
        worker.environment().put("MALLOC_ARENA_MAX", "2");
        return worker;
    }

    @Override
    public synchronized void workerStarted() {
        if (!fillingStopped && filler.getState() == Thread.State.NEW) {
            filler.start();
        }
    }

    @Override
    public boolean recover() {
        // Also true when another thread got here first: its worker and ours had the same cause.
        if (!cachedFiles().isEmpty()) {
            LOG.warn("A Python worker did not start, so the next ones do without GraalPy's cache.");
        }
        avoidCache = true;
        return true;
    }

    @Override
    public List<String> check() {
        // Someone waits for it now, so it is done here and at full priority.
        stopFilling();
        fill(false);
        List<String> warnings = new ArrayList<>();
        if (bubblewrap.get().isEmpty()) {
            warnings.add("bubblewrap does not work here, so only GraalPy's own restrictions confine Python scripts.");
        }
        if (!Files.isDirectory(TIME_ZONES)) {
            warnings.add("This machine has no " + TIME_ZONES + ". Add tzdata to deps for zoneinfo to work.");
        }
        return warnings;
    }

    @Override
    public void close() {
        stopFilling();
    }

    private synchronized void stopFilling() {
        fillingStopped = true;
        filler.interrupt();
        try {
            filler.join(2000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private List<Path> cachedFiles() {
        try {
            return avoidCache ? List.of() : cache.get().files();
        } catch (UncheckedIOException | ConfigException e) {
            return List.of();
        }
    }

    private Path unpackingFolder() {
        try {
            return settings.cache().get().resolve("truffle");
        } catch (UncheckedIOException | ConfigException e) {
            // Not a folder, so Truffle does without its library.
            return Path.of(WorkerJvm.java());
        }
    }

    private void fillLater() {
        try {
            Thread.sleep(FILL_DELAY.toMillis());
            fill(true);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void fill(boolean lowPriority) {
        try {
            cache.get().fill(lowPriority);
        } catch (UncheckedIOException | ConfigException e) {
            LOG.debug("There is no folder for the GraalPy cache: {}", e.getMessage());
        }
    }

    private Optional<Path> ifWorking(Optional<Path> found) {
        return found.filter(program -> {
            HostPrograms.Result probe = HostPrograms.run(
                    walls(program).run(List.of(WorkerJvm.java(), "-fullversion")), Duration.ofSeconds(30));
            if (Thread.currentThread().isInterrupted()) {
                // Not an answer, and must not be remembered as one.
                throw new ToolException(ErrorCode.CANCELLED, "The call was cancelled.");
            }
            if (!probe.succeeded()) {
                LOG.info("GraalPy runs without bubblewrap, which does not work here: {}", probe.tail());
            }
            return probe.succeeded();
        });
    }

    private Bubblewrap walls(Path program) {
        Bubblewrap walls = new Bubblewrap(program, 16 << 20).add("--proc", "/proc");
        jdkFiles.get().forEach(walls::expose);
        return walls;
    }

    /** The JDK, and what it links to: Linux distributions keep its settings under {@code /etc}. */
    private static List<Path> jdkFiles() {
        try (Stream<Path> files = Files.walk(WorkerJvm.HOME, 5)) {
            List<Path> all = new ArrayList<>(List.of(WorkerJvm.HOME));
            for (Path link :
                    files.filter(Files::isSymbolicLink).filter(Files::exists).toList()) {
                Path target = link.resolveSibling(Files.readSymbolicLink(link)).normalize();
                if (!target.toString().contains("management")) {
                    all.add(target);
                }
            }
            return all;
        } catch (IOException | UncheckedIOException e) {
            return List.of(WorkerJvm.HOME);
        }
    }
}
