package dev.tollgate.python.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.slf4j.LoggerFactory;

/** Helps with caches that several servers share, and that may be damaged. */
final class CacheFiles {
    private CacheFiles() {}

    /** A short name for whatever the parts describe. */
    static String key(Object... parts) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256")
                    .digest(Arrays.toString(parts).getBytes(UTF_8));
            return HexFormat.of().formatHex(hash, 0, 10);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Changes when the file is replaced. */
    static String stamp(Path path) {
        File file = path.toFile();
        return path + ":" + file.length() + ":" + file.lastModified();
    }

    static String checksum(Path file) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
            byte[] buffer = new byte[1 << 18];
            long length = 0;
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                length += count;
            }
            return length + "-" + Long.toHexString(in.getChecksum().getValue());
        }
    }

    /** Deletes as much of a file or folder as it can, and follows no link. */
    static void delete(Path root) {
        try (Stream<Path> all = Files.walk(root)) {
            all.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException | UncheckedIOException e) {
            LoggerFactory.getLogger(CacheFiles.class).debug("{} was not deleted: {}", root, e.toString());
        }
    }
}
