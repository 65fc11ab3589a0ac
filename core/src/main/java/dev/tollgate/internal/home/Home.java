package dev.tollgate.internal.home;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Supplier;

/** The folder that holds a user's store, keys and caches. Only its owner can read what is created here. */
public record Home(Path directory) {
    public Home {
        directory = directory.toAbsolutePath();
    }

    public static Home fromEnvironment() {
        String named = System.getenv().getOrDefault("TOLLGATE_HOME", "");
        return new Home(named.isBlank() ? Path.of(userDirectory(), ".tollgate") : Path.of(named));
    }

    /** What a shell means by a tilde. */
    public static String userDirectory() {
        return System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    }

    /** A folder of this name, created if need be. */
    public Path folder(String name) throws IOException {
        Path folder = directory.resolve(name);
        return Files.isDirectory(folder) ? folder : Files.createDirectories(folder, permissions("rwx------"));
    }

    /** A file of this name, created empty if need be. */
    public Path privateFile(String name) throws IOException {
        Path file = folder("").resolve(name);
        try {
            return Files.createFile(file, permissions("rw-------"));
        } catch (FileAlreadyExistsException e) {
            return file;
        }
    }

    /** A file that is written whole and once: of several processes that race for it, all read the winner's text. */
    public Path fileOnce(String name, Supplier<String> text) throws IOException {
        Path file = folder("").resolve(name);
        if (!Files.exists(file)) {
            Path draft = Files.createTempFile(directory, name, ".tmp", permissions("rw-------"));
            try {
                Files.writeString(draft, text.get(), StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                publish(draft, file);
            } catch (FileAlreadyExistsException lostTheRace) {
                return file;
            } finally {
                Files.deleteIfExists(draft);
            }
        }
        return file;
    }

    /** A link fails atomically where the name is taken; a move is the next best on file systems without links. */
    private static void publish(Path draft, Path file) throws IOException {
        try {
            Files.createLink(file, draft);
        } catch (UnsupportedOperationException | java.nio.file.FileSystemException e) {
            Files.move(draft, file);
        }
    }

    private FileAttribute<?>[] permissions(String posix) {
        return directory.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(posix))}
                : new FileAttribute<?>[0];
    }
}
