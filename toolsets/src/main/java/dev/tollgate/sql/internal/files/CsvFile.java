package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** A text file of delimited fields, whatever its encoding and delimiter. */
public final class CsvFile implements Grid {
    private static final int SAMPLE_LINES = 200;
    /** In order of preference: a comma also stands inside numbers and sentences. */
    private static final String DELIMITERS = "\t;|,";
    /** For a file of one column. */
    private static final char NO_DELIMITER = '\u001F';

    private final Path file;
    private final TextEncoding encoding;
    private final boolean declaresDelimiter;
    private final char delimiter;
    private final boolean quoted;

    public CsvFile(Path file, FileOptions options) throws IOException {
        this.file = file;
        this.encoding = TextEncoding.of(file, options);
        String first;
        try (BufferedReader reader = encoding.open(file)) {
            first = requireNonNullElse(reader.readLine(), "");
        }
        Matcher declared = Pattern.compile("(?i)\"?sep=(.)\"?").matcher(first);
        this.declaresDelimiter = declared.matches();
        String given = declaresDelimiter ? declared.group(1) : options.delimiter();
        this.delimiter = given == null ? detect() : given.charAt(0);
        // Tab-separated files often have no quoting, so that a quote is just a character.
        this.quoted = delimiter != '\t' || parsesWithQuotes();
    }

    @Override
    public Stream<Line> lines() throws IOException {
        return lines(delimiter, quoted);
    }

    @Override
    public boolean hasEvenLines() {
        return true;
    }

    @Override
    public boolean suggestsDecimalPoint() {
        return delimiter != ';';
    }

    @Override
    public List<String> warnings() {
        return encoding.warning().isEmpty() ? List.of() : List.of(encoding.warning());
    }

    private Stream<Line> lines(char separator, boolean withQuotes) throws IOException {
        CSVParser parser = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setQuote(withQuotes ? (Character) '"' : null)
                .setIgnoreSurroundingSpaces(true)
                .get()
                .parse(encoding.open(file));
        long[] next = {1};
        return parser.stream()
                .map(record -> {
                    Line line = new Line(next[0], Arrays.asList(record.values()));
                    next[0] = parser.getCurrentLineNumber() + 1;
                    return line;
                })
                .filter(line -> !(declaresDelimiter && line.number() == 1) && !isFraming(line))
                .onClose(() -> {
                    try {
                        parser.close();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
    }

    private boolean parsesWithQuotes() throws IOException {
        try (Stream<Line> lines = lines(delimiter, true)) {
            lines.forEach(line -> {});
            return true;
        } catch (UncheckedIOException e) {
            return false;
        }
    }

    /** The delimiter that splits the most lines into the same number of fields. */
    private char detect() throws IOException {
        char best = NO_DELIMITER;
        long bestScore = 0;
        for (int i = 0; i < DELIMITERS.length(); i++) {
            char candidate = DELIMITERS.charAt(i);
            List<Line> sample = sample(candidate);
            int width =
                    Header.commonest(sample.stream().map(line -> line.cells().size()));
            List<Line> regular =
                    sample.stream().filter(line -> line.cells().size() == width).toList();
            // Under a name of its own, 1,5 is one number and not two.
            boolean splitsNumbers = width > 1
                    && !regular.get(0).equals(sample.get(0))
                    && sample.get(0).cells().size() == 1
                    && regular.get(0).cells().stream().allMatch(cell -> cell.matches("-?[\\d. ]+"));
            if (width > 1 && !splitsNumbers && regular.size() > bestScore) {
                best = candidate;
                bestScore = regular.size();
            }
        }
        return best;
    }

    private List<Line> sample(char separator) throws IOException {
        for (boolean withQuotes : new boolean[] {true, false}) {
            try (Stream<Line> lines = lines(separator, withQuotes)) {
                return lines.filter(line -> line.extent() > 0)
                        .limit(SAMPLE_LINES)
                        .toList();
            } catch (UncheckedIOException e) {
                // A broken quote is reported when the file is read in earnest.
            }
        }
        return List.of();
    }

    /** The end-of-file mark of DOS, or the fence around text that was copied from Markdown. */
    private static boolean isFraming(Line line) {
        return line.cells().size() == 1
                && (line.cell(0).equals("\u001A") || line.cell(0).startsWith("```"));
    }
}
