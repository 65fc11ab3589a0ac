package dev.tollgate.sql.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.internal.text.Encoding;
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
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a data file is decoded, and what its reader is told of that.
 *
 * @param warning empty unless the encoding is a guess or the file is damaged
 */
public record DataFileDecoding(Charset charset, String warning) {
    public static DataFileDecoding of(Path file, TableRules rules) throws IOException {
        FileOptions options = rules.options();
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(4);
        }
        if (Set.of("504b0304", "d0cf11e0").contains(HexFormat.of().formatHex(start))) {
            throw new IOException(
                    "it is a workbook or an archive, not text. Save it as CSV or xlsx, under a name that says so.");
        }
        Charset marked = Encoding.unicodeOf(start);
        DataFileDecoding unicode = new DataFileDecoding(marked, "");
        if (unicode.decodes(file)) {
            return unicode;
        }
        if (!marked.equals(UTF_8)) {
            throw new IOException("it starts as " + marked + " but does not go on so. Save it as UTF-8.");
        }
        if (options.encoding() == null && isMostlyUtf8(file)) {
            DataFileDecoding damaged = new DataFileDecoding(UTF_8, "damaged");
            return new DataFileDecoding(
                    UTF_8,
                    "The file is UTF-8 but for some bytes, which were replaced"
                            + damaged.example(file, rules, "\\uFFFD") + ". Correct them in the file.");
        }
        DataFileDecoding legacy = new DataFileDecoding(
                options.encoding() == null ? Encoding.WESTERN : Charset.forName(options.encoding()), "");
        if (!legacy.decodes(file)) {
            throw new IOException(
                    "it is neither UTF-8 nor " + legacy.charset + ". Save it as UTF-8, or set files.encoding.");
        }
        return options.encoding() != null
                ? legacy
                : new DataFileDecoding(
                        Encoding.WESTERN,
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
        try (InputStream in = Files.newInputStream(file)) {
            Encoding.Utf8Count count = Encoding.countUtf8(in);
            return count.good() > count.bad();
        }
    }
}
