package dev.tollgate.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.MalformedInputException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text as editors on every system save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFiles {
    private TextFiles() {}

    /**
     * Reads a whole file, with line ends as {@code \n}.
     *
     * @throws IOException with a message for the user that does not name the file
     */
    public static String read(Path file, long maxBytes) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException("it is a folder, not a file.");
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(Math.toIntExact(maxBytes + 1));
        } catch (NoSuchFileException e) {
            throw new IOException("no such file.", e);
        } catch (java.nio.file.AccessDeniedException e) {
            throw new IOException("permission denied.", e);
        }
        if (bytes.length > maxBytes) {
            throw new IOException("it is larger than the limit of " + maxBytes + " bytes.");
        }
        try {
            return decode(bytes).replace("\r\n", "\n").replace('\r', '\n');
        } catch (CharacterCodingException e) {
            throw new IOException("it is neither UTF-8 nor UTF-16. Save it as UTF-8.", e);
        }
    }

    /** Decodes strictly, without the byte-order mark. A legacy code page is an error, since it cannot be known. */
    public static String decode(byte[] bytes) throws CharacterCodingException {
        String text = Encoding.unicodeOf(bytes)
                .newDecoder()
                .decode(ByteBuffer.wrap(bytes))
                .toString();
        if (text.indexOf('\0') >= 0) {
            throw new MalformedInputException(1);
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
}
