package dev.tollgate.files.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes a file beside its place and then renames it, so that no reader and no crash sees half of it. */
final class AtomicFile {
    private AtomicFile() {}

    static void create(Path file, byte[] bytes) throws IOException {
        Files.createDirectories(requireNonNull(file.getParent()));
        write(file, bytes, null, false);
    }

    /** Keeps the permissions, owner and group. A rename would pass over a read-only file's mode, so that is checked. */
    static void replace(Path file, byte[] bytes) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        PosixFileAttributes old = view == null ? null : view.readAttributes();
        if (!Files.isWritable(file) || (old != null && !old.permissions().contains(PosixFilePermission.OWNER_WRITE))) {
            throw new AccessDeniedException(file.toString());
        }
        write(file, bytes, old, true);
    }

    private static void write(Path file, byte[] bytes, @Nullable PosixFileAttributes old, boolean replace)
            throws IOException {
        Path draft = file.resolveSibling(".tollgate-" + UUID.randomUUID() + ".tmp");
        FileAttribute<?>[] mode = old == null
                ? new FileAttribute<?>[0]
                : new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                };
        try {
            try (FileChannel channel =
                    FileChannel.open(draft, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), mode)) {
                for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
                    channel.write(rest);
                }
                channel.force(true);
            }
            if (old != null) {
                copyAccess(old, requireNonNull(Files.getFileAttributeView(draft, PosixFileAttributeView.class)));
            }
            if (replace) {
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.move(draft, file);
            }
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static void copyAccess(PosixFileAttributes old, PosixFileAttributeView draft) throws IOException {
        PosixFileAttributes fresh = draft.readAttributes();
        try {
            if (!fresh.group().equals(old.group())) {
                draft.setGroup(old.group());
            }
            if (!fresh.owner().equals(old.owner())) {
                draft.setOwner(old.owner());
            }
        } catch (IOException e) {
            throw new IOException("The file has another owner or group, which a new version could not keep.", e);
        }
        draft.setPermissions(old.permissions());
    }
}
