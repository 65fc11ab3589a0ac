package dev.tollgate.python.internal.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A folder of installed packages in the cache. It appears whole or not at all, and is made again if damaged. */
record PackageFolder(Path path) {
    private static final String SEAL = ".complete";

    boolean isSound() {
        try {
            return Files.readString(path.resolve(SEAL)).equals(inventory(path));
        } catch (IOException | UncheckedIOException e) {
            return false;
        }
    }

    /** Has {@code installer} fill an empty folder, unless a sound one is there already. */
    Path ensure(Consumer<Path> installer) {
        if (isSound()) {
            return path;
        }
        try {
            Path work = Files.createTempDirectory(Files.createDirectories(requireNonNull(path.getParent())), "draft");
            try {
                Path draft = Files.createDirectory(work.resolve("new"));
                installer.accept(draft);
                Files.writeString(draft.resolve(SEAL), inventory(draft));
                publish(draft, work.resolve("old"));
            } finally {
                CacheFiles.delete(work);
            }
            return path;
        } catch (IOException | UncheckedIOException e) {
            throw new ToolException(ErrorCode.UNAVAILABLE, "Python packages cannot be saved in the cache: " + e, e);
        }
    }

    /** The {@code .dist-info} folders. */
    List<Path> distributions() {
        File[] entries = requireNonNullElse(path.toFile().listFiles(), new File[0]);
        return Stream.of(entries)
                .filter(entry -> entry.getName().endsWith(".dist-info"))
                .map(File::toPath)
                .sorted()
                .toList();
    }

    private void publish(Path draft, Path discarded) throws IOException {
        try {
            if (Files.exists(path) && !isSound()) {
                Files.move(path, discarded, StandardCopyOption.ATOMIC_MOVE);
            }
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            // Another server may have been quicker.
            if (!isSound()) {
                throw e;
            }
        }
    }

    private static String inventory(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return CacheFiles.key(all.filter(file -> Files.isRegularFile(file) && !file.endsWith(SEAL))
                    .map(file -> folder.relativize(file) + ":" + file.toFile().length())
                    .sorted()
                    .toList());
        }
    }
}
