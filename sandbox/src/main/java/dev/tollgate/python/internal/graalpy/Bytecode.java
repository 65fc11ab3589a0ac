package dev.tollgate.python.internal.graalpy;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** The {@code .pyc} files that a worker's interpreters share: those of the cached archive, and those compiled since. */
final class Bytecode {
    static final String GUEST_PATH = "/python/bytecode";

    private final FileSystem compiled = ScratchSpace.inMemory(Integer.MAX_VALUE);
    private final @Nullable FileSystem archive;

    /** @param archive the path of a file that {@link #save} wrote, or an empty string */
    Bytecode(String archive) throws IOException {
        this.archive = archive.isEmpty() ? null : FileSystems.newFileSystem(Path.of(archive));
        Files.createDirectories(compiled.getPath(GUEST_PATH));
    }

    Path readable(String path) {
        Path fresh = compiled.getPath(path);
        return archive == null || !path.endsWith(".pyc") || Files.exists(fresh) ? fresh : archive.getPath(path);
    }

    Path writable(String path) {
        return compiled.getPath(path);
    }

    void save(Path file) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
                Stream<Path> all = Files.walk(compiled.getPath(GUEST_PATH))) {
            for (Path path : all.filter(Files::isRegularFile).toList()) {
                zip.putNextEntry(new ZipEntry(path.toString().substring(1)));
                Files.copy(path, zip);
            }
        }
    }
}
