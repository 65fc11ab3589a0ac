package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNull;

import dev.tollgate.sql.internal.files.Grid.Line;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A grid that was written again as UTF-8 CSV with no header and with values in their standard forms.
 *
 * @param types the SQL type of each column, by name and in order
 */
public record CleanTable(Map<String, String> types, String title, List<String> warnings) {
    private static final Pattern TOTAL =
            Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt|totale|totaal|razem):?");
    private static final int MAX_COLUMNS = 16_384;

    /** @throws IOException with a reason that completes "The file cannot be read: ..." */
    public static CleanTable write(Grid grid, FileOptions options, Path target) throws IOException {
        try {
            Header header = Header.find(grid, options);
            if (header.names().size() > MAX_COLUMNS) {
                throw new IOException("it has more than " + MAX_COLUMNS + " columns.");
            }
            List<ColumnProfile> columns =
                    header.names().stream().map(ColumnProfile::new).toList();
            List<String> warnings = new ArrayList<>(profile(grid, header, columns));
            Set<Reading> preferred = preferred(grid, options, columns);
            Map<String, String> types = new LinkedHashMap<>();
            for (int i = 0; i < columns.size(); i++) {
                warnings.add(columns.get(i).settle(preferred));
                types.put(header.names().get(i), columns.get(i).type());
            }
            if (header.doubtful()
                    || (options.headerRow() == null && columns.stream().anyMatch(ColumnProfile::nameLooksLikeData))) {
                warnings.add(
                        0,
                        "Line " + header.line() + " was taken for the column names, but may not hold them."
                                + " Set files.header_row to the line of the names, or to 0 if there is none.");
            }
            copy(grid, header, columns, target);
            warnings.addAll(0, grid.warnings());
            warnings.removeIf(String::isEmpty);
            return new CleanTable(types, header.title(), warnings);
        } catch (UncheckedIOException e) {
            throw new IOException(
                    "a quote is out of place (" + requireNonNull(e.getCause()).getMessage()
                            + "). Double each quote inside a quoted field.",
                    e);
        }
    }

    private static List<String> profile(Grid grid, Header header, List<ColumnProfile> columns) throws IOException {
        Map<String, String> warnings = new LinkedHashMap<>();
        int width = header.margin() + columns.size();
        try (Stream<Line> lines = rows(grid, header)) {
            for (Iterator<Line> rest = lines.iterator(); rest.hasNext(); ) {
                Line line = rest.next();
                if (line.extent() > width || Header.indent(line) < header.margin()) {
                    throw new IOException("line " + line.number() + " has " + line.extent()
                            + " fields, but the names in line "
                            + header.line() + " cover " + columns.size() + ". Quote values that hold the delimiter,"
                            + " or set files.delimiter or files.header_row.");
                }
                if (grid.hasEvenLines() && line.cells().size() < width) {
                    warnings.putIfAbsent(
                            "short",
                            "Line " + line.number() + " has only "
                                    + line.cells().size() + " of " + width + " fields. Missing ones are NULL.");
                }
                String first = line.cell(header.margin());
                if (!first.isEmpty()
                        && Character.isLetter(first.charAt(0))
                        && TOTAL.matcher(first).matches()) {
                    warnings.putIfAbsent(
                            "total",
                            "Line " + line.number()
                                    + " looks like a total, and is a row like the others. Leave it out of sums.");
                }
                if (first.equals(header.names().get(0))
                        && line.cell(width - 1).equals(header.names().get(columns.size() - 1))) {
                    warnings.putIfAbsent(
                            "names",
                            "Line " + line.number() + " repeats the column names, and is a row like the others.");
                }
                for (int i = 0; i < columns.size(); i++) {
                    columns.get(i).see(line.cell(header.margin() + i), line.number());
                }
            }
        }
        return List.copyOf(warnings.values());
    }

    /** The options decide; then what other columns prove; then the kind of file. */
    private static Set<Reading> preferred(Grid grid, FileOptions options, List<ColumnProfile> columns) {
        Set<Reading> proven =
                columns.stream().flatMap(column -> column.evidence().stream()).collect(Collectors.toSet());
        Set<Reading> preferred = EnumSet.noneOf(Reading.class);
        proven.stream().filter(reading -> !proven.contains(reading.rival())).forEach(preferred::add);
        List<Reading> given = new ArrayList<>();
        if (options.decimal() != null) {
            given.add(options.decimal().equals(".") ? Reading.DECIMAL_POINT : Reading.DECIMAL_COMMA);
        }
        if (options.dateOrder() != null) {
            given.add(options.dateOrder() == FileOptions.DateOrder.DMY ? Reading.DAY_FIRST : Reading.MONTH_FIRST);
        }
        for (Reading reading : given) {
            preferred.remove(reading.rival());
            preferred.add(reading);
        }
        if (grid.suggestsDecimalPoint() && !proven.contains(Reading.DECIMAL_COMMA) && options.decimal() == null) {
            columns.forEach(ColumnProfile::assumeDecimalPoint);
        }
        return preferred;
    }

    private static void copy(Grid grid, Header header, List<ColumnProfile> columns, Path target) throws IOException {
        try (Stream<Line> lines = rows(grid, header);
                Writer out = Files.newBufferedWriter(target)) {
            StringBuilder text = new StringBuilder();
            for (Iterator<Line> rest = lines.iterator(); rest.hasNext(); ) {
                Line line = rest.next();
                text.setLength(0);
                for (int i = 0; i < columns.size(); i++) {
                    String value = columns.get(i).convert(line.cell(header.margin() + i));
                    text.append(i == 0 ? "\"" : ",\"")
                            .append(value.replace("\r\n", "\n").replace("\"", "\"\""))
                            .append('"');
                }
                out.append(text).append('\n');
            }
        }
    }

    private static Stream<Line> rows(Grid grid, Header header) throws IOException {
        return grid.lines().filter(line -> line.number() > header.line() && line.extent() > 0);
    }
}
