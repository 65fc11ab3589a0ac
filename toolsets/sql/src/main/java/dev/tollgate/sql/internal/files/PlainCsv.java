package dev.tollgate.sql.internal.files;

import static dev.tollgate.sql.internal.files.PlainLines.require;

import dev.tollgate.sql.internal.files.CleanTable.CleanColumn;
import dev.tollgate.sql.internal.files.PlainColumn.Kind;
import dev.tollgate.sql.internal.files.PlainLines.Irregular;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A large CSV file that the database can read as it is, with the table that {@link CleanTable#write} would have made of
 * it. One pass over its bytes proves that; at the first thing out of the ordinary, the file takes the long way.
 */
public record PlainCsv(CleanTable table, boolean crLf) {
    private static final long SMALLEST = 1 << 20;
    private static final int SAMPLE_BYTES = 1 << 20;
    private static final int SAMPLE_ROWS = 2 * TableHeader.SAMPLE_LINES;

    /** @param scratch a file that may be overwritten */
    public static Optional<PlainCsv> of(Path file, TableRules rules, Path scratch) throws IOException {
        FileOptions options = rules.options();
        if (Files.size(file) < SMALLEST
                || options.delimiter() != null
                || options.decimal() != null
                || options.headerRow() != null) {
            return Optional.empty();
        }
        Path sample = scratch.resolveSibling("sample");
        try {
            Files.write(sample, firstLines(file));
            CsvFile start = new CsvFile(sample, rules);
            TableHeader header = TableHeader.find(start, options);
            CleanTable guess = CleanTable.write(start, rules, scratch);
            require(start.isPlain()
                    && header.line() == 1
                    && header.margin() == 0
                    && header.fields() == guess.columns().size()
                    && guess.warnings().isEmpty());
            return Optional.of(scan(file, rules, guess));
        } catch (Irregular | IOException | UncheckedIOException e) {
            return Optional.empty();
        } finally {
            Files.deleteIfExists(sample);
        }
    }

    /** DuckDB reads a decimal of 18 digits several times faster than a wider one, and fails on a value that needs more. */
    public static String readAs(String type) {
        return type.replaceFirst("^DECIMAL\\(\\d+,(\\d)\\)$", "DECIMAL(18,$1)");
    }

    private static byte[] firstLines(Path file) throws IOException, Irregular {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(SAMPLE_BYTES);
            int rows = 0;
            boolean quoted = false;
            for (int i = 0; i < bytes.length; i++) {
                quoted ^= bytes[i] == '"';
                if (bytes[i] == '\n' && !quoted && ++rows == SAMPLE_ROWS) {
                    return Arrays.copyOf(bytes, i + 1);
                }
            }
            throw new Irregular();
        }
    }

    private static PlainCsv scan(Path file, TableRules rules, CleanTable guess) throws IOException, Irregular {
        PlainColumn[] columns = guess.columns().stream()
                .map(column -> new PlainColumn(
                        new ColumnProfile(column.name(), rules.keptAsText().test(column.name())),
                        Kind.of(column.type())))
                .toArray(PlainColumn[]::new);
        Totals totals =
                new Totals(columns.length, i -> columns[i].kind == Kind.NUMBER, i -> columns[i].kind == Kind.TEXT);
        try (InputStream in = Files.newInputStream(file)) {
            PlainLines row = new PlainLines(in, columns.length);
            require(row.next());
            while (row.next()) {
                see(row, columns, totals);
            }
            List<ColumnProfile> profiles =
                    Stream.of(columns).map(column -> column.profile).toList();
            rules.settle(profiles, true);
            require(Stream.of(columns).allMatch(PlainColumn::isPlain)
                    && profiles.stream()
                            .noneMatch(profile -> profile.nameLooksLikeData()
                                    || !profile.warning().isEmpty()));
            return new PlainCsv(
                    new CleanTable(
                            profiles.stream()
                                    .map(profile -> new CleanColumn(profile.name(), profile.type(), profile.comment()))
                                    .toList(),
                            guess.title(),
                            Stream.of(totals.warning("Line"))
                                    .filter(warning -> !warning.isEmpty())
                                    .toList()),
                    row.endsLinesWithCrLf());
        }
    }

    private static void see(PlainLines row, PlainColumn[] columns, Totals totals) throws Irregular {
        long blanks = 0;
        int filled = 0;
        for (int i = 0; i < columns.length; i++) {
            if (row.starts[i] == row.ends[i]) {
                blanks |= i < Long.SIZE ? 1L << i : 0;
                columns[i].value = 0;
            } else {
                columns[i].see(row, i);
                filled++;
            }
        }
        // An empty row is dropped, and a comment or a repeat of the names is warned of.
        String first = columns[0].kind == Kind.TEXT ? row.text(0) : "";
        require(filled > 0 && !(filled == 1 && first.startsWith("#")) && !first.equals(columns[0].profile.name()));
        double[] values = new double[totals.numeric.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = columns[totals.numeric[i]].value;
        }
        String[] labels = new String[totals.textual.length];
        for (int i = 0; i < labels.length; i++) {
            labels[i] = totals.textual[i] == 0 ? first : row.text(totals.textual[i]);
        }
        totals.see(row.line, first, values, blanks, labels);
    }
}
