package dev.tollgate.internal.receipt;

import dev.tollgate.internal.text.Encoding;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads the lines of an export or a checkpoint. */
public final class ExportFile {
    /** Several times the largest receipt. */
    private static final int MAX_LINE_LENGTH = 8 << 20;

    private ExportFile() {}

    /** An export that went through a Windows shell is UTF-16, and still verifies. */
    public static void read(Path file, Consumer<String> lines) throws IOException {
        if (!Files.isReadable(file)
                || Files.isDirectory(file)
                || (Files.isRegularFile(file) && Files.size(file) == 0)) {
            throw new IOException("Cannot read " + file + ": it is missing or empty.");
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            in.mark(4);
            Charset charset = Encoding.unicodeOf(in.readNBytes(4));
            in.reset();
            Reader text = new BufferedReader(new InputStreamReader(in, charset));
            StringBuilder line = new StringBuilder();
            for (int character = text.read(); character >= 0 || !line.isEmpty(); character = text.read()) {
                if (character < 0 || character == '\n') {
                    lines.accept(line.toString());
                    line.setLength(0);
                } else if (line.length() >= MAX_LINE_LENGTH) {
                    throw new IOException(
                            file + " has a line of over " + MAX_LINE_LENGTH + " characters, so it is no export.");
                } else if (character != 0xFEFF || !line.isEmpty()) {
                    line.append((char) character);
                }
            }
        }
    }
}
