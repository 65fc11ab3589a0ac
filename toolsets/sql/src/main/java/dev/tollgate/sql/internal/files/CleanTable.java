package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNull;

import dev.tollgate.sql.internal.files.CellGrid.Line;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A file's table that was written again in UTF-8, with no header and with values in their standard forms. */
public record CleanTable(List<CleanColumn> columns, String title, List<String> warnings) {
    static final int MAX_COLUMNS = 16_384;

    /** @param type in DuckDB's SQL */
    public record CleanColumn(String name, String type, String comment) {}

    /**
     * Writes CSV.
     *
     * @throws IOException with a reason that completes "The file cannot be read: ..."
     */
    public static CleanTable write(CellGrid grid, TableRules rules, Path target) throws IOException {
        try {
            TableHeader header = TableHeader.find(grid, rules.options());
            if (header.names().size() > MAX_COLUMNS) {
                throw new IOException("it has more than " + MAX_COLUMNS + " columns.");
            }
            List<ColumnProfile> all = header.names().stream()
                    .map(name -> new ColumnProfile(name, rules.keptAsText().test(name)))
                    .toList();
            List<String> odd = profile(grid, header, all);
            rules.settle(all, grid.suggestsDecimalPoint());
            // One stray cell far to the right must not make a column of each one between.
            int[] used = IntStream.range(0, all.size())
                    .filter(i -> grid.hasEvenLines()
                            || !header.unnamed().get(i)
                            || all.get(i).filled() > 0)
                    .toArray();
            List<ColumnProfile> columns = IntStream.of(used).mapToObj(all::get).toList();
            String totals = copy(grid, header, used, columns, target);
            List<String> warnings = new ArrayList<>(grid.warnings());
            if (header.doubtful()
                    || (rules.options().headerRow() == null
                            && columns.stream().anyMatch(ColumnProfile::nameLooksLikeData))) {
                warnings.add("Line " + header.line() + " was taken for the column names, but may not hold them."
                        + " Set files.header_row to the line of the names, or to 0 if there is none.");
            }
            warnings.addAll(odd);
            warnings.add(totals);
            for (int i : used) {
                ColumnProfile column = all.get(i);
                if (!grid.hasEvenLines()
                        && header.line() > 0
                        && i > 0
                        && header.unnamed().get(i)) {
                    warnings.add("Cell " + SheetGrid.address(column.firstLine(), header.margin() + i)
                            + " has no name above it, and is in \"" + column.name()
                            + "\". Name its column, or move it.");
                }
                warnings.add(rules.denied().test(column.name()) ? "" : column.warning());
            }
            warnings.removeIf(String::isEmpty);
            return new CleanTable(
                    columns.stream()
                            .map(column -> new CleanColumn(column.name(), column.type(), column.comment()))
                            .toList(),
                    header.title(),
                    warnings);
        } catch (UncheckedIOException e) {
            String reason = requireNonNull(e.getCause()).getMessage();
            throw new IOException(
                    grid.hasEvenLines()
                            ? "a quote is out of place (" + reason + "). Double each quote inside a quoted field."
                            : reason,
                    e);
        }
    }

    private static List<String> profile(CellGrid grid, TableHeader header, List<ColumnProfile> columns)
            throws IOException {
        OddLines odd = new OddLines(header, grid.hasEvenLines());
        try (Stream<Line> lines = grid.lines().filter(line -> line.number() > header.line())) {
            for (Iterator<Line> rest = lines.iterator(); rest.hasNext(); ) {
                Line line = rest.next();
                if (line.extent() == 0) {
                    odd.seeEmpty();
                    continue;
                }
                odd.see(line);
                for (int i = 0; i < columns.size(); i++) {
                    int at = header.margin() + i;
                    columns.get(i).see(line.cell(at), line.numbers().get(at), line.number());
                }
            }
        }
        if (columns.stream().anyMatch(ColumnProfile::needsSecondLook)) {
            try (Stream<Line> lines = rows(grid, header)) {
                lines.forEach(line -> {
                    for (int i = 0; i < columns.size(); i++) {
                        columns.get(i).lookAgain(line.cell(header.margin() + i), line.number());
                    }
                });
            }
        }
        return odd.warnings();
    }

    /** Returns a warning of totals, or nothing. */
    private static String copy(CellGrid grid, TableHeader header, int[] used, List<ColumnProfile> columns, Path target)
            throws IOException {
        Totals totals = new Totals(columns);
        try (Stream<Line> lines = rows(grid, header);
                Writer out = Files.newBufferedWriter(target)) {
            StringBuilder text = new StringBuilder();
            String[] values = new String[used.length];
            for (Iterator<Line> rest = lines.iterator(); rest.hasNext(); ) {
                Line line = rest.next();
                text.setLength(0);
                for (int i = 0; i < used.length; i++) {
                    int at = header.margin() + used[i];
                    values[i] =
                            columns.get(i).convert(line.cell(at), line.numbers().get(at));
                    text.append(i == 0 ? "\"" : ",\"")
                            .append(values[i].replace("\"", "\"\""))
                            .append('"');
                }
                out.append(text).append('\n');
                totals.see(line.number(), values);
            }
        }
        return totals.warning("Line");
    }

    private static Stream<Line> rows(CellGrid grid, TableHeader header) throws IOException {
        return grid.lines().filter(line -> line.number() > header.line() && line.extent() > 0);
    }
}
