package dev.tollgate.sql.internal.files;

import dev.tollgate.ByteSize;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Holds compressed files to a limit on what they really unpack to, whatever size they declare. */
public final class Unpacker {
    public static final ByteSize MAX_TEXT = ByteSize.mebibytes(2048);

    private Unpacker() {}

    public static void gunzip(Path file, Path target, ByteSize limit) throws IOException {
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(raw, 1 << 16);
                OutputStream out = Files.newOutputStream(target)) {
            copy(in, out, 0, limit);
        } catch (ZipException | EOFException e) {
            throw new IOException("it is no gzip file, or it is cut short. Fetch or pack it again.", e);
        }
    }

    /** The names of the parts of a zip file. */
    static List<String> parts(Path file, ByteSize limit) throws IOException {
        List<String> names = new ArrayList<>();
        try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
            long size = 0;
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                names.add(entry.getName());
                try (InputStream in = zip.getInputStream(entry)) {
                    size = copy(in, OutputStream.nullOutputStream(), size, limit);
                }
            }
        }
        return names;
    }

    private static long copy(InputStream in, OutputStream out, long before, ByteSize limit) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long size = before;
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            size += count;
            if (size > limit.bytes()) {
                throw new IOException("it unpacks to more than the limit of " + limit + ". Convert it to Parquet.");
            }
            out.write(buffer, 0, count);
        }
        return size;
    }
}
