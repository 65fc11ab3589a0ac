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
import java.nio.charset.CodingErrorAction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The encoding of a text file.
 *
 * @param warning empty unless the encoding is a guess or the file is damaged
 */
public record TextEncoding(Charset charset, String warning) {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    public static TextEncoding of(Path file, TableRules rules) throws IOException {
        FileOptions options = rules.options();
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
        if (options.encoding() == null && isMostlyUtf8(file)) {
            TextEncoding damaged = new TextEncoding(UTF_8, "damaged");
            return new TextEncoding(
                    UTF_8,
                    "The file is UTF-8 but for some bytes, which were replaced"
                            + damaged.example(file, rules, "\\uFFFD") + ". Correct them in the file.");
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
                        "The file is not UTF-8, and was read as windows-1252"
                                + legacy.example(file, rules, "[^\\x00-\\x7F]")
                                + ". If letters look wrong, save it as UTF-8 or set files.encoding.");
    }

    /** Reads strictly, unless there is a warning, and without the byte-order mark. */
    public BufferedReader open(Path file) throws IOException {
        BufferedReader reader = new BufferedReader(
                new InputStreamReader(
                        Files.newInputStream(file),
                        charset.newDecoder()
                                .onMalformedInput(
                                        warning.isEmpty() ? CodingErrorAction.REPORT : CodingErrorAction.REPLACE)),
                1 << 16);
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

    private String example(Path file, TableRules rules, String letter) throws IOException {
        Pattern foreign = Pattern.compile("\\w{0,15}" + letter + "[\\p{L}\\w]{0,15}");
        try (BufferedReader reader = open(file)) {
            long number = 1;
            for (String line = reader.readLine(); line != null; line = reader.readLine(), number++) {
                Matcher word = foreign.matcher(line);
                if (word.find()) {
                    return (rules.deniesAny() ? ", first" : ", which gives \"" + word.group() + "\"") + " in line "
                            + number;
                }
            }
        }
        return "";
    }

    /** Text in a code page is almost never valid UTF-8 by chance. */
    private static boolean isMostlyUtf8(Path file) throws IOException {
        long balance = 0;
        try (Reader reader = new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
            for (int c = reader.read(); c >= 0; c = reader.read()) {
                balance += c == 0xFFFD ? -1 : c > 0x7F ? 1 : 0;
            }
        }
        return balance > 0;
    }
}
