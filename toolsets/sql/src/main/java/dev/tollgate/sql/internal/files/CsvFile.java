package dev.tollgate.sql.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** A text file of delimited fields, whatever its encoding and delimiter. */
public final class CsvFile implements CellGrid {
    private static final int SAMPLE_LINES = 200;
    /** In order of preference: a comma also stands inside numbers and sentences. */
    private static final String DELIMITERS = "\t;|,";
    /** For a file of one column. */
    private static final char NO_DELIMITER = '\u001F';

    private final Path file;
    private final DataFileDecoding encoding;
    private final boolean declaresDelimiter;
    private final char delimiter;
    private final Quoting quoting;
    private final boolean quotesFirstField;
    private final List<String> warnings = new ArrayList<>();

    private enum Quoting {
        DOUBLED,
        BACKSLASH,
        NONE
    }

    public CsvFile(Path file, TableRules rules) throws IOException {
        this.file = file;
        this.encoding = DataFileDecoding.of(file, rules);
        String first;
        try (BufferedReader reader = encoding.open(file)) {
            first = requireNonNullElse(reader.readLine(), "");
            quotesFirstField = reader.read() == '"';
        }
        Matcher declared = Pattern.compile("(?i)\"?sep=(.)\"?").matcher(first);
        this.declaresDelimiter = declared.matches();
        String given = declaresDelimiter ? declared.group(1) : rules.options().delimiter();
        this.delimiter = given == null ? detect() : given.charAt(0);
        this.quoting = quoting();
        warnings.add(encoding.warning());
        if (delimiter == NO_DELIMITER) {
            suspectDelimiter(' ');
            suspectDelimiter(':');
            suspectDelimiter('^');
            suspectDelimiter('~');
        }
    }

    @Override
    public Stream<Line> lines() throws IOException {
        return lines(delimiter, quoting);
    }

    /** Whether it is UTF-8 with commas and doubled quotes. */
    boolean isPlain() {
        return delimiter == ','
                && !declaresDelimiter
                && quoting == Quoting.DOUBLED
                && encoding.charset().equals(UTF_8);
    }

    @Override
    public boolean hasEvenLines() {
        return true;
    }

    @Override
    public boolean suggestsDecimalPoint() {
        // Where the comma is the decimal mark, spreadsheets write semicolons, and tabs like everyone else.
        return delimiter != ';' && delimiter != '\t';
    }

    @Override
    public boolean mayHaveRowNames() {
        return quotesFirstField || delimiter == '\t';
    }

    @Override
    public List<String> warnings() {
        return warnings.stream().filter(warning -> !warning.isEmpty()).toList();
    }

    private Stream<Line> lines(char separator, Quoting style) throws IOException {
        CSVParser parser = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setQuote(style == Quoting.NONE ? null : (Character) '"')
                .setEscape(style == Quoting.BACKSLASH ? (Character) '\\' : null)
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

    private Quoting quoting() throws IOException {
        long escaped = 0;
        try (BufferedReader reader = encoding.open(file)) {
            long number = 1;
            for (String line = reader.readLine(); line != null && escaped == 0; line = reader.readLine(), number++) {
                escaped = line.contains("\\\"") ? number : 0;
            }
        }
        if ((escaped == 0 && delimiter != '\t') || parses(Quoting.DOUBLED)) {
            return Quoting.DOUBLED;
        }
        if (escaped > 0 && parses(Quoting.BACKSLASH)) {
            warnings.add("Line " + escaped + " has \\\" for a quote, so each backslash was read as an escape."
                    + " To keep backslashes, double the quotes instead.");
            return Quoting.BACKSLASH;
        }
        // Tab-separated files often have no quoting, so that a quote is just a character.
        return delimiter == '\t' ? Quoting.NONE : Quoting.DOUBLED;
    }

    private boolean parses(Quoting style) throws IOException {
        try (Stream<Line> lines = lines(delimiter, style)) {
            lines.forEach(line -> {});
            return true;
        } catch (UncheckedIOException e) {
            return false;
        }
    }

    /** These also stand inside names and times, so they split nothing unless config says so. */
    private void suspectDelimiter(char candidate) throws IOException {
        List<Line> sample = sample(candidate, Quoting.DOUBLED);
        if (sample.size() > 1
                && sample.get(0).extent() > 1
                && sample.stream()
                        .allMatch(line -> line.cells().stream()
                                        .filter(cell -> !cell.isEmpty())
                                        .count()
                                >= sample.get(0).cells().stream()
                                        .filter(cell -> !cell.isEmpty())
                                        .count())
                && !ColumnReading.looksLikeData(
                        String.join(String.valueOf(candidate), sample.get(1).cells()))
                && sample.get(1).cells().stream().anyMatch(ColumnReading::looksLikeData)) {
            warnings.add("Line " + sample.get(0).number() + " was read as one name. If \"" + candidate
                    + "\" separates the columns, set files.delimiter.");
        }
    }

    /** The delimiter that splits the most lines into the same number of fields. */
    private char detect() throws IOException {
        char best = NO_DELIMITER;
        int bestScore = 0;
        for (int i = 0; i < DELIMITERS.length(); i++) {
            char candidate = DELIMITERS.charAt(i);
            List<Line> quoted = sample(candidate, Quoting.DOUBLED);
            // A broken quote is reported when the file is read in earnest.
            List<Line> sample = quoted.isEmpty() ? sample(candidate, Quoting.NONE) : quoted;
            int width = TableHeader.commonest(
                    sample.stream().map(line -> line.cells().size()));
            List<Line> regular =
                    sample.stream().filter(line -> line.cells().size() == width).toList();
            // Under a name of its own, 1,5 is one number and not two.
            boolean splitsNumbers = width > 1
                    && !regular.get(0).equals(sample.get(0))
                    && sample.get(0).cells().size() == 1
                    && regular.get(0).cells().stream().allMatch(cell -> cell.matches("-?[\\d. ]+"));
            // A delimiter that stands only inside quoted fields breaks the quotes, and is not among the names.
            boolean inNames = !sample.isEmpty() && sample.get(0).cells().size() > 1;
            int score = regular.size()
                    + (inNames && !quoted.isEmpty() && sample.get(0).extent() >= width ? 1 : 0)
                    + (inNames || !quoted.isEmpty() ? SAMPLE_LINES : 0);
            if (width > 1 && !splitsNumbers && score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    /** Empty if a quote is out of place. */
    private List<Line> sample(char separator, Quoting style) throws IOException {
        try (Stream<Line> lines = lines(separator, style)) {
            return lines.filter(line -> line.extent() > 0).limit(SAMPLE_LINES).toList();
        } catch (UncheckedIOException e) {
            return List.of();
        }
    }

    /** The end-of-file mark of DOS, or the fence around text that was copied from Markdown. */
    private static boolean isFraming(Line line) {
        return line.cells().size() == 1
                && (line.cell(0).equals("\u001A") || line.cell(0).startsWith("```"));
    }
}
