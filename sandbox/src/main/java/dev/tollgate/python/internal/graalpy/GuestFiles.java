package dev.tollgate.python.internal.graalpy;

import static java.util.Objects.requireNonNullElse;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.graalvm.polyglot.io.FileSystem;

/**
 * All the files that one interpreter sees: a scratch folder in memory, and read-only folders. Every change goes to
 * memory, and scripts cannot make links, so a normalized path tells truly where it leads.
 */
final class GuestFiles implements FileSystem, AutoCloseable {
    static final String SCRATCH = "/tmp";

    private static final Set<OpenOption> WRITING = Set.of(
            StandardOpenOption.WRITE,
            StandardOpenOption.APPEND,
            StandardOpenOption.CREATE,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.DELETE_ON_CLOSE);

    private final java.nio.file.FileSystem memory;
    private final List<Folder> folders;
    private final Bytecode bytecode;
    private volatile Path workingDirectory;
    private volatile boolean trusted = true;

    GuestFiles(List<Folder> folders, Bytecode bytecode, long scratchBytes) throws IOException {
        this.folders = folders;
        this.bytecode = bytecode;
        memory = inMemory(scratchBytes);
        workingDirectory = memory.getPath(SCRATCH);
        for (Folder folder : folders) {
            Files.createDirectories(memory.getPath(folder.guestPath()));
        }
        Files.createDirectories(memory.getPath("/dev"));
        Files.createFile(memory.getPath("/dev/null"));
    }

    static java.nio.file.FileSystem inMemory(long maxBytes) {
        return Jimfs.newFileSystem(Configuration.unix().toBuilder()
                .setAttributeViews("basic", "owner", "posix", "unix")
                .setWorkingDirectory(SCRATCH)
                .setBlockSize(4096)
                .setMaxSize(Math.max(maxBytes, 4096))
                .build());
    }

    /** From here on a script runs, and nothing it writes may reach the bytecode that later interpreters load. */
    void distrust() {
        trusted = false;
    }

    @Override
    public Path parsePath(URI uri) {
        return parsePath(requireNonNullElse(uri.getPath(), ""));
    }

    @Override
    public Path parsePath(String path) {
        return memory.getPath(path);
    }

    @Override
    public Path toAbsolutePath(Path path) {
        return workingDirectory.resolve(path);
    }

    @Override
    public Path toRealPath(Path path, LinkOption... options) throws IOException {
        checkAccess(path, Set.of(), options);
        return normalize(path);
    }

    @Override
    public void setCurrentWorkingDirectory(Path directory) {
        workingDirectory = normalize(directory);
    }

    @Override
    public Path getTempDirectory() {
        return memory.getPath(SCRATCH);
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public String getPathSeparator() {
        return ":";
    }

    @Override
    public void checkAccess(Path path, Set<? extends AccessMode> modes, LinkOption... options) throws IOException {
        Path real = modes.contains(AccessMode.WRITE) ? writable(path) : readable(path, options);
        if (!Files.exists(real, options)) {
            throw new NoSuchFileException(path.toString());
        }
    }

    @Override
    public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options) throws IOException {
        Path real = readable(path, options);
        if (real.getFileSystem().equals(memory)) {
            Map<String, Object> values = new HashMap<>(Files.readAttributes(real, attributes, options));
            // Truffle wants a Long, as the JDK gives it.
            values.computeIfPresent("ino", (name, value) -> ((Number) value).longValue());
            return values;
        }
        // The owner, device and mode are those of the mount point, so that none of the host's show.
        Map<String, Object> values = new HashMap<>(Files.readAttributes(memory.getPath("/"), attributes));
        Map<String, Object> basic = Files.readAttributes(real, "*", options);
        values.replaceAll((name, value) -> requireNonNullElse(basic.get(name), value));
        values.computeIfPresent(
                "ino", (name, value) -> (long) normalize(path).toString().hashCode() & 0xFFFFFFFFL);
        int mode = Boolean.TRUE.equals(basic.get("isDirectory"))
                ? 040555
                : Boolean.TRUE.equals(basic.get("isSymbolicLink")) ? 0120777 : 0100444;
        values.computeIfPresent("mode", (name, value) -> mode);
        return values;
    }

    @Override
    public SeekableByteChannel newByteChannel(
            Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        if (normalize(path).toString().equals("/dev/null")) {
            return new NullChannel();
        }
        if (!Collections.disjoint(options, WRITING)) {
            return Files.newByteChannel(writable(path), options, attributes);
        }
        Path real = readable(path);
        if (Files.isDirectory(real)) {
            // shutil.rmtree and os.fwalk open folders, but read nothing from them.
            return new NullChannel();
        }
        if (!Files.isRegularFile(real)) {
            throw Files.exists(real)
                    ? new AccessDeniedException(path.toString())
                    : new NoSuchFileException(path.toString());
        }
        return Files.newByteChannel(real);
    }

    @Override
    public DirectoryStream<Path> newDirectoryStream(Path directory, DirectoryStream.Filter<? super Path> filter)
            throws IOException {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> real = Files.newDirectoryStream(readable(directory))) {
            for (Path entry : real) {
                Path seen = directory.resolve(String.valueOf(entry.getFileName()));
                if (filter.accept(seen)) {
                    entries.add(seen);
                }
            }
        }
        return new DirectoryStream<>() {
            @Override
            public Iterator<Path> iterator() {
                return entries.iterator();
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException {
        if (normalize(directory).equals(getTempDirectory())) {
            throw new FileAlreadyExistsException(SCRATCH);
        }
        Files.createDirectory(writable(directory), attributes);
    }

    @Override
    public void delete(Path path) throws IOException {
        Files.delete(writable(path));
    }

    @Override
    public void move(Path source, Path target, CopyOption... options) throws IOException {
        Files.move(writable(source), writable(target), options);
    }

    @Override
    public void setAttribute(Path path, String attribute, Object value, LinkOption... options) throws IOException {
        Files.setAttribute(writable(path), attribute, value, options);
    }

    @Override
    public void createLink(Path link, Path existing) throws IOException {
        throw new AccessDeniedException(link.toString());
    }

    @Override
    public void createSymbolicLink(Path link, Path target, FileAttribute<?>... attributes) throws IOException {
        throw new AccessDeniedException(link.toString());
    }

    @Override
    public Path readSymbolicLink(Path link) throws IOException {
        // The target may be a path of the host, so it is not told.
        throw new java.nio.file.NotLinkException(link.toString());
    }

    @Override
    public void close() throws IOException {
        memory.close();
    }

    private Path normalize(Path path) {
        return toAbsolutePath(path).normalize();
    }

    private Path readable(Path path, LinkOption... options) throws IOException {
        Path normal = normalize(path);
        String name = normal.toString();
        if (normal.startsWith(Bytecode.GUEST_PATH)) {
            return bytecode.readable(name);
        }
        for (Folder folder : folders) {
            if (folder.holds(name)) {
                try {
                    return folder.locate(name, options);
                } catch (NoSuchFileException e) {
                    throw new NoSuchFileException(name);
                } catch (IOException e) {
                    // The host's own message would name the host's path.
                    throw new AccessDeniedException(name);
                }
            }
        }
        return normal;
    }

    private Path writable(Path path) throws IOException {
        Path normal = normalize(path);
        if (normal.startsWith(SCRATCH)) {
            return normal;
        }
        if (trusted && normal.startsWith(Bytecode.GUEST_PATH)) {
            return bytecode.writable(normal.toString());
        }
        throw new FileSystemException(normal.toString(), null, "Read-only file system");
    }
}
