package dev.tollgate.python.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ByteSize;
import dev.tollgate.isolation.internal.HostPrograms;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The standard library's bytecode and the JVM's class archive, for one JDK and one set of jars. A file is used only if
 * its checksum is the one that was noted beside it.
 */
final class GraalPyCache {
    private static final Logger LOG = LoggerFactory.getLogger(GraalPyCache.class);
    private static final String BYTECODE = "bytecode.zip";
    private static final String CLASSES = "classes.jsa";
    private static final String PRIMER = "dev.tollgate.python.internal.graalpy.PrimerMain";
    private static final boolean AOT = Runtime.version().feature() >= 25;
    private static final int GENERATIONS_KEPT = 3;

    private final Path folder;
    private final WorkerJvm jvm;
    private final Map<String, Boolean> sound = new ConcurrentHashMap<>();

    GraalPyCache(Path cache, WorkerJvm jvm) {
        this.jvm = jvm;
        folder = cache.resolve("graalpy").resolve(jvm.identity());
    }

    /** The files that are fit for use. */
    List<Path> files() {
        return Stream.of(BYTECODE, CLASSES)
                .filter(this::isSound)
                .map(folder::resolve)
                .toList();
    }

    /** The JVM options that put such files to use. */
    static List<String> options(List<Path> files) {
        return files.stream()
                .map(file -> (file.endsWith(BYTECODE)
                                ? "-Dtollgate.bytecode="
                                : AOT ? "-XX:AOTCache=" : "-XX:SharedArchiveFile=")
                        + file)
                .toList();
    }

    /** Makes what is missing, unless another server is doing so. A failure costs only time. */
    synchronized void fill(boolean lowPriority) {
        // The JVM archives classes from jars only.
        boolean archivable = jvm.classPath().entries().stream().allMatch(Files::isRegularFile);
        try {
            Files.createDirectories(folder);
            Files.setLastModifiedTime(folder, FileTime.from(Instant.now()));
            if (isSound(BYTECODE) && (!archivable || isSound(CLASSES))) {
                return;
            }
            try (FileChannel channel = FileChannel.open(
                            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    FileLock lock = channel.tryLock()) {
                if (lock == null) {
                    return;
                }
                sound.clear();
                dropOldGenerations();
                make(BYTECODE, lowPriority, draft -> List.of(PRIMER, draft.toString()));
                if (archivable) {
                    make(
                            CLASSES,
                            lowPriority,
                            draft -> List.of(
                                    (AOT ? "-XX:AOTCacheOutput=" : "-XX:ArchiveClassesAtExit=") + draft,
                                    "-Dtollgate.bytecode=" + folder.resolve(BYTECODE),
                                    PRIMER));
                }
            }
        } catch (IOException | OverlappingFileLockException e) {
            LOG.debug("The GraalPy cache was not filled: {}", e.toString());
        }
    }

    private void make(String name, boolean lowPriority, Function<Path, List<String>> arguments) throws IOException {
        if (isSound(name)) {
            return;
        }
        if (!lowPriority) {
            LOG.info("Making GraalPy's cache ({}). This is done once, and can take a minute or two.", name);
        }
        Path drafts = folder.resolve("draft");
        CacheFiles.delete(drafts);
        Path draft = Files.createDirectories(drafts).resolve(name);
        List<String> command = new ArrayList<>();
        if (lowPriority) {
            HostPrograms.find("nice").stream().findFirst().ifPresent(nice -> command.add(nice.toString()));
        }
        command.addAll(jvm.command(ByteSize.mebibytes(512), drafts));
        command.addAll(arguments.apply(draft));
        try {
            HostPrograms.Result result =
                    HostPrograms.run(HostPrograms.withoutEnvironment(command), Duration.ofMinutes(10));
            if (!result.succeeded()) {
                throw new IOException(result.tail());
            }
            Files.writeString(folder.resolve(name + ".sum"), CacheFiles.checksum(draft));
            Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            sound.put(name, true);
        } finally {
            CacheFiles.delete(drafts);
        }
    }

    private boolean isSound(String name) {
        Path file = folder.resolve(name);
        return Files.exists(file)
                && sound.computeIfAbsent(name, unused -> {
                    try {
                        return Files.readString(folder.resolve(name + ".sum")).equals(CacheFiles.checksum(file));
                    } catch (IOException e) {
                        return false;
                    }
                });
    }

    private void dropOldGenerations() throws IOException {
        try (Stream<Path> generations = Files.list(requireNonNull(folder.getParent()))) {
            generations
                    .filter(other -> !other.equals(folder))
                    .sorted(Comparator.comparingLong(
                                    (Path other) -> other.toFile().lastModified())
                            .reversed())
                    .skip(GENERATIONS_KEPT - 1)
                    .forEach(CacheFiles::delete);
        }
    }
}
