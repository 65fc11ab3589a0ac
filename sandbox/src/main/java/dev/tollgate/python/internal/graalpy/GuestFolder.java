package dev.tollgate.python.internal.graalpy;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A folder of the host, or of an archive, that scripts may read at {@code guestPath}. */
record GuestFolder(String guestPath, Path root) {
    /** Where a normalized guest path below {@link #guestPath} really is. No link leads out of the folder. */
    Path locate(String path, LinkOption... options) throws IOException {
        Path wanted = root;
        try {
            if (path.length() > guestPath.length()) {
                wanted = root.resolve(path.substring(guestPath.length() + 1));
            }
        } catch (InvalidPathException e) {
            throw new NoSuchFileException(path);
        }
        Path parent = wanted.getParent();
        boolean linkItself = options.length > 0 && parent != null && !wanted.equals(root);
        Path real =
                linkItself ? requireNonNull(parent).toRealPath().resolve(wanted.getFileName()) : wanted.toRealPath();
        if (!real.normalize().startsWith(root)) {
            throw new AccessDeniedException(path);
        }
        return real;
    }

    boolean holds(String path) {
        return path.startsWith(guestPath)
                && (path.length() == guestPath.length() || path.charAt(guestPath.length()) == '/');
    }
}
