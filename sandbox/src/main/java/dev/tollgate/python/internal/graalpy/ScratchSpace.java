package dev.tollgate.python.internal.graalpy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** One interpreter's file system in memory, with limits on its size and on the number of its files. */
final class ScratchSpace {
    static final String PATH = "/tmp";

    private static final int BLOCK = 4096;

    private final FileSystem memory;
    private final int maxFiles;
    private long files;

    ScratchSpace(long maxBytes, int maxFiles) {
        this.memory = inMemory(maxBytes);
        this.maxFiles = maxFiles;
    }

    static FileSystem inMemory(long maxBytes) {
        return Jimfs.newFileSystem(Configuration.unix().toBuilder()
                .setAttributeViews("basic", "owner", "posix", "unix")
                .setWorkingDirectory(PATH)
                .setBlockSize(BLOCK)
                .setMaxSize(Math.max(maxBytes, BLOCK))
                .setMaxCacheSize(0)
                .build());
    }

    FileSystem memory() {
        return memory;
    }

    /** Gives the path back if a file may be made there. Deleted files are noticed only at the limit, by a count. */
    synchronized Path admit(Path path) throws IOException {
        if (!Files.exists(path) && ++files > maxFiles) {
            files = contents().size() + 1L;
            if (files > maxFiles) {
                throw new FileSystemException(path.toString(), null, "No space left on device");
            }
        }
        return path;
    }

    /** Empties it without closing it: code that GraalPy shares goes on reading its source through this file system. */
    void wipe() throws IOException {
        for (Path path : contents()) {
            Files.delete(path);
        }
    }

    private List<Path> contents() throws IOException {
        Path root = memory.getPath(PATH);
        try (Stream<Path> all = Files.walk(root)) {
            return all.skip(1).sorted(Comparator.reverseOrder()).toList();
        }
    }
}
