package dev.tollgate.python.internal.graalpy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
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
import java.nio.file.NotDirectoryException;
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
final class GuestFiles implements FileSystem {
    private static final int DIRECTORY = 0040000;
    private static final int FILE = 0100000;
    private static final int LINK = 0120000;
    private static final Set<OpenOption> WRITING = Set.of(
            StandardOpenOption.WRITE,
            StandardOpenOption.APPEND,
            StandardOpenOption.CREATE,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.DELETE_ON_CLOSE);

    private final ScratchSpace scratch;
    private final java.nio.file.FileSystem memory;
    private final List<GuestFolder> folders;
    private final Bytecode bytecode;
    private volatile Path workingDirectory;
    private volatile boolean trusted = true;
    private volatile boolean readForeignBytecode;

    GuestFiles(List<GuestFolder> folders, Bytecode bytecode, ScratchSpace scratch) throws IOException {
        this.folders = folders;
        this.bytecode = bytecode;
        this.scratch = scratch;
        memory = scratch.memory();
        workingDirectory = memory.getPath(ScratchSpace.PATH);
        for (GuestFolder folder : folders) {
            Files.createDirectories(memory.getPath(folder.guestPath()));
        }
        Files.createDirectories(memory.getPath("/dev"));
        Files.createFile(memory.getPath("/dev/null"));
    }

    /** From here on a script runs, and nothing it writes may reach the bytecode that later interpreters load. */
    void distrust() {
        trusted = false;
    }

    boolean readForeignBytecode() {
        return readForeignBytecode;
    }

    void wipe() throws IOException {
        scratch.wipe();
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
        return memory.getPath(ScratchSpace.PATH);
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
            // GraalPy wants these as the JDK gives them: a Long, and a mode with the type of the file in it.
            values.computeIfPresent("ino", (name, value) -> ((Number) value).longValue());
            values.computeIfPresent(
                    "mode", (name, value) -> (Integer) value | (Files.isDirectory(real) ? DIRECTORY | 0111 : FILE));
            return values;
        }
        // The owner, device and mode are those of the mount point, so that none of the host's show.
        Map<String, Object> values = new HashMap<>(Files.readAttributes(memory.getPath("/"), attributes));
        Map<String, Object> basic = Files.readAttributes(real, "*", options);
        values.replaceAll((name, value) -> requireNonNullElse(basic.get(name), value));
        values.computeIfPresent(
                "ino", (name, value) -> (long) normalize(path).toString().hashCode() & 0xFFFFFFFFL);
        int mode = Boolean.TRUE.equals(basic.get("isDirectory"))
                ? DIRECTORY | 0555
                : Boolean.TRUE.equals(basic.get("isSymbolicLink")) ? LINK | 0777 : FILE | 0444;
        values.computeIfPresent("mode", (name, value) -> mode);
        return values;
    }

    @Override
    public SeekableByteChannel newByteChannel(
            Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        Path normal = normalize(path);
        if (normal.toString().equals("/dev/null")) {
            return new NullChannel();
        }
        if (normal.startsWith(ScratchSpace.PATH) && Files.isRegularFile(requireNonNull(normal.getParent()))) {
            throw new NotDirectoryException(path.toString());
        }
        if (!Collections.disjoint(options, WRITING)) {
            if (Files.isDirectory(writable(path)) && !options.contains(StandardOpenOption.CREATE_NEW)) {
                throw new FileSystemException(path.toString(), null, "Is a directory");
            }
            return PosixChannel.open(scratch.admit(writable(path)), options, attributes);
        }
        Path real = readable(normal);
        if (Files.isDirectory(real)) {
            // shutil.rmtree and os.fwalk open folders, but read nothing from them.
            return new NullChannel() {
                @Override
                public int read(ByteBuffer target) throws IOException {
                    throw new FileSystemException(path.toString(), null, "Is a directory");
                }
            };
        }
        if (!Files.isRegularFile(real)) {
            throw Files.exists(real)
                    ? new AccessDeniedException(path.toString())
                    : new NoSuchFileException(path.toString());
        }
        SeekableByteChannel file = Files.newByteChannel(real);
        return normal.startsWith(Interpreters.HOME) ? file : new BytecodeAlarm(file, () -> readForeignBytecode = true);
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
            throw new FileAlreadyExistsException(ScratchSpace.PATH);
        }
        Files.createDirectory(scratch.admit(writable(directory)), attributes);
    }

    @Override
    public void delete(Path path) throws IOException {
        Files.delete(removable(path));
    }

    @Override
    public void move(Path source, Path target, CopyOption... options) throws IOException {
        Files.move(removable(source), removable(target), options);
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

    private Path normalize(Path path) {
        return toAbsolutePath(path).normalize();
    }

    private Path readable(Path path, LinkOption... options) throws IOException {
        Path normal = normalize(path);
        String name = normal.toString();
        if (normal.startsWith(Bytecode.GUEST_PATH)) {
            return bytecode.readable(name);
        }
        for (GuestFolder folder : folders) {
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

    private Path removable(Path path) throws IOException {
        if (normalize(path).equals(getTempDirectory())) {
            throw new AccessDeniedException(ScratchSpace.PATH);
        }
        return writable(path);
    }

    private Path writable(Path path) throws IOException {
        Path normal = normalize(path);
        if (normal.startsWith(ScratchSpace.PATH)) {
            return normal;
        }
        if (trusted && normal.startsWith(Bytecode.GUEST_PATH)) {
            return bytecode.writable(normal.toString());
        }
        throw new FileSystemException(normal.toString(), null, "Read-only file system");
    }
}
