package dev.tollgate.python.internal.graalpy;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The {@code .pyc} files that a worker's interpreters share: those that the build made, and those compiled since. */
final class Bytecode {
    static final String GUEST_PATH = "/python/bytecode";

    private final FileSystem compiled = ScratchSpace.inMemory(Integer.MAX_VALUE);
    private final Path shipped;

    /** @param shipped a folder with what {@link #save} wrote, which need not exist */
    Bytecode(Path shipped) throws IOException {
        this.shipped = shipped;
        Files.createDirectories(compiled.getPath(GUEST_PATH));
    }

    Path readable(String path) {
        Path fresh = compiled.getPath(path);
        return !path.endsWith(".pyc") || Files.exists(fresh) ? fresh : shipped.resolve(path.substring(1));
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
