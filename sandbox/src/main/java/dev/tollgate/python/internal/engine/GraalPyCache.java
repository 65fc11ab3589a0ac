package dev.tollgate.python.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ByteSize;
import dev.tollgate.isolation.internal.HostPrograms;
import java.io.File;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The JVM's class archive, for one JDK and one set of jars. A file is used only if
 * its checksum is the one that was noted beside it.
 */
final class GraalPyCache {
    private static final Logger LOG = LoggerFactory.getLogger(GraalPyCache.class);
    private static final String CLASSES = "classes.jsa";
    static final String PRIMER = "dev.tollgate.python.internal.graalpy.PrimerMain";
    private static final String PATCHES = "patches.jar";
    private static final String PATCHER = "dev.tollgate.python.internal.graalpy.patch.GraalPyPatches";
    private static final boolean AOT = Runtime.version().feature() >= 25;
    private static final int GENERATIONS_KEPT = 3;

    private final Path folder;
    private final WorkerJvm jvm;
    private volatile @Nullable Boolean sound;

    GraalPyCache(Path cache, WorkerJvm jvm) {
        this.jvm = jvm;
        folder = real(cache).resolve("graalpy").resolve(jvm.identity());
    }

    /** The JVM silently ignores an archive whose jars had other paths, and one of those jars is in this folder. */
    private static Path real(Path cache) {
        try {
            return Files.createDirectories(cache).toRealPath();
        } catch (IOException e) {
            return cache;
        }
    }

    /** The files that are fit for use. */
    List<Path> files() {
        return isSound() ? List.of(folder.resolve(CLASSES), folder.resolve(PATCHES)) : List.of();
    }

    /** The JVM options that put those files to use. */
    List<String> options() {
        return withPatches((AOT ? "-XX:AOTCache=" : "-XX:SharedArchiveFile=") + folder.resolve(CLASSES));
    }

    private List<String> withPatches(String option) {
        return List.of(
                option,
                "-Dtollgate.patched=true",
                "-cp",
                folder.resolve(PATCHES) + File.pathSeparator + jvm.classPath().joined());
    }

    /** Makes what is missing, unless another server is doing so. A failure costs only time. */
    synchronized void fill(boolean lowPriority) {
        // The JVM archives classes from jars only.
        boolean archivable = jvm.classPath().entries().stream().allMatch(Files::isRegularFile);
        try {
            Files.createDirectories(folder);
            Files.setLastModifiedTime(folder, FileTime.from(Instant.now()));
            if (!archivable || isSound()) {
                return;
            }
            try (FileChannel channel = FileChannel.open(
                            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    FileLock lock = channel.tryLock()) {
                if (lock == null) {
                    return;
                }
                sound = null;
                dropOldGenerations();
                make(lowPriority);
            }
        } catch (IOException | OverlappingFileLockException e) {
            LOG.debug("The GraalPy cache was not filled: {}", e.toString());
        }
    }

    private void make(boolean lowPriority) throws IOException {
        if (isSound()) {
            return;
        }
        if (!lowPriority) {
            LOG.info("Making GraalPy's cache. This is done once, and can take half a minute.");
        }
        Path drafts = folder.resolve("draft");
        CacheFiles.delete(drafts);
        Path draft = Files.createDirectories(drafts).resolve(CLASSES);
        List<String> command = new ArrayList<>();
        if (lowPriority) {
            HostPrograms.find("nice").stream().findFirst().ifPresent(nice -> command.add(nice.toString()));
        }
        command.addAll(jvm.command(ByteSize.mebibytes(512), drafts));
        try {
            run(command, List.of(PATCHER), drafts.resolve(PATCHES).toString());
            Files.move(drafts.resolve(PATCHES), folder.resolve(PATCHES), StandardCopyOption.ATOMIC_MOVE);
            run(command, withPatches((AOT ? "-XX:AOTCacheOutput=" : "-XX:ArchiveClassesAtExit=") + draft), PRIMER);
            Files.writeString(folder.resolve(CLASSES + ".sum"), checksum(draft));
            Files.move(draft, folder.resolve(CLASSES), StandardCopyOption.ATOMIC_MOVE);
            sound = true;
        } finally {
            CacheFiles.delete(drafts);
        }
    }

    private static void run(List<String> jvm, List<String> more, String last) throws IOException {
        List<String> command =
                Stream.of(jvm, more, List.of(last)).flatMap(List::stream).toList();
        HostPrograms.Result result = HostPrograms.run(HostPrograms.withoutEnvironment(command), Duration.ofMinutes(10));
        if (!result.succeeded()) {
            throw new IOException(result.tail());
        }
    }

    private String checksum(Path classes) throws IOException {
        return CacheFiles.checksum(classes) + CacheFiles.checksum(folder.resolve(PATCHES)) + " " + folder;
    }

    private boolean isSound() {
        Path file = folder.resolve(CLASSES);
        Boolean known = sound;
        if (known == null && Files.exists(file)) {
            try {
                known = Files.readString(folder.resolve(CLASSES + ".sum")).equals(checksum(file));
            } catch (IOException e) {
                known = false;
            }
            sound = known;
        }
        return Boolean.TRUE.equals(known) && Files.exists(file);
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
