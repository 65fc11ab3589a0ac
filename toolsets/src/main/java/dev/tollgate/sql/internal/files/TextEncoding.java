package dev.tollgate.sql.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.text.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The encoding of a text file.
 *
 * @param warning empty unless the encoding is a guess
 */
public record TextEncoding(Charset charset, String warning) {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    public static TextEncoding of(Path file, FileOptions options) throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(4);
        }
        Charset marked = switch (HexFormat.of().formatHex(start)) {
            case "fffe0000" -> Charset.forName("UTF-32LE");
            case "0000feff" -> Charset.forName("UTF-32BE");
            case "504b0304", "d0cf11e0" ->
                throw new IOException(
                        "it is a workbook or an archive, not text. Save it as CSV or xlsx, under a name that says so.");
            default -> TextFiles.charsetOf(start);
        };
        TextEncoding unicode = new TextEncoding(marked, "");
        if (unicode.decodes(file)) {
            return unicode;
        }
        if (!marked.equals(UTF_8)) {
            throw new IOException("it starts as " + marked + " but does not go on so. Save it as UTF-8.");
        }
        TextEncoding legacy =
                new TextEncoding(options.encoding() == null ? WESTERN : Charset.forName(options.encoding()), "");
        if (!legacy.decodes(file)) {
            throw new IOException(
                    "it is neither UTF-8 nor " + legacy.charset + ". Save it as UTF-8, or set files.encoding.");
        }
        return options.encoding() != null
                ? legacy
                : new TextEncoding(
                        WESTERN,
                        "The file is not UTF-8, and was read as windows-1252" + legacy.example(file)
                                + ". If letters look wrong, save it as UTF-8 or set files.encoding.");
    }

    /** Reads strictly, without the byte-order mark. */
    public BufferedReader open(Path file) throws IOException {
        BufferedReader reader =
                new BufferedReader(new InputStreamReader(Files.newInputStream(file), charset.newDecoder()), 1 << 16);
        try {
            reader.mark(1);
            if (reader.read() != 0xFEFF) {
                reader.reset();
            }
            return reader;
        } catch (IOException e) {
            reader.close();
            throw e;
        }
    }

    private boolean decodes(Path file) throws IOException {
        try (Reader reader = open(file)) {
            reader.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    private String example(Path file) throws IOException {
        Pattern foreign = Pattern.compile("\\w{0,15}[^\\x00-\\x7F][\\p{L}\\w]{0,15}");
        try (BufferedReader reader = open(file)) {
            long number = 1;
            for (String line = reader.readLine(); line != null; line = reader.readLine(), number++) {
                Matcher word = foreign.matcher(line);
                if (word.find()) {
                    return ", which gives \"" + word.group() + "\" in line " + number;
                }
            }
        }
        return "";
    }
}
