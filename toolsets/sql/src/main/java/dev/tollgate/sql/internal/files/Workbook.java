package dev.tollgate.sql.internal.files;

import dev.tollgate.ByteSize;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A spreadsheet file. Its content says which library reads it, and no other is loaded. */
public interface Workbook extends Closeable {
    ByteSize MAX_FILE = ByteSize.mebibytes(200);

    List<SheetGrid> sheets();

    @Override
    default void close() throws IOException {}

    static Workbook open(Path file) throws IOException {
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = HexFormat.of().formatHex(in.readNBytes(4));
        }
        if (start.equals("d0cf11e0")) {
            return XlsWorkbook.open(file);
        }
        if (!start.equals("504b0304")) {
            throw unreadable(null);
        }
        List<String> parts = Unpacker.parts(file, Unpacker.MAX_TEXT);
        if (parts.contains("content.xml")) {
            // All of it is held in memory.
            Unpacker.parts(file, MAX_FILE);
            return OdsWorkbook.open(file);
        }
        return XlsxWorkbook.open(file, parts.stream().anyMatch(part -> part.matches("(?i).*styles[^/]*\\.xml")));
    }

    static IOException unreadable(@Nullable Exception cause) {
        return new IOException(
                "it is no xlsx workbook, nor xls of Excel 97 or later, nor ods; or it has a password."
                        + " Save it again as xlsx or CSV.",
                cause);
    }
}
