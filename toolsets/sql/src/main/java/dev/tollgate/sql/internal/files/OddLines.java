package dev.tollgate.sql.internal.files;

import dev.tollgate.sql.internal.files.CellGrid.Line;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Watches the lines under a header for those that may not be rows of its table. */
final class OddLines {
    private static final String YEAR = "(19|20)\\d\\d";

    private final TableHeader header;
    private final boolean even;
    private final Map<String, String> warnings = new LinkedHashMap<>();
    private Line previous;
    private boolean gap;
    private long rows;
    private long gaps;

    OddLines(TableHeader header, boolean even) {
        this.header = header;
        this.even = even;
        this.previous = new Line(header.line(), List.of());
    }

    void seeEmpty() {
        gap = true;
    }

    void see(Line line) throws IOException {
        int width = header.margin() + header.names().size();
        int fields = line.cells().size();
        if (line.extent() > width) {
            throw new IOException("line " + line.number() + " has " + line.extent() + " fields, but the names in line "
                    + header.line() + " cover " + header.names().size() + ". Quote values that hold the delimiter,"
                    + " or set files.delimiter or files.header_row.");
        }
        if (even && fields < header.fields()) {
            warn(
                    "short",
                    line,
                    "has only " + fields + " of " + header.fields() + " fields. Missing ones are NULL, and"
                            + " values may be in the wrong columns. Give each line a field for each name.");
        } else if (even && fields > header.fields()) {
            warn(
                    "long",
                    line,
                    "has " + fields + " fields, but there are " + header.fields() + " names, so values may be"
                            + " in the wrong columns. Quote values that hold the delimiter.");
        }
        if (repeatsNames(line)) {
            warn("names", line, "repeats the column names, and is a row like the others. Leave it out in the query.");
        } else if (rows > 0 && (gap || (!even && line.number() > previous.number() + 1))) {
            gaps++;
            if (mayBeNames(line)) {
                warn(
                        "stacked",
                        line,
                        "follows an empty line and may start another table or a note, but is a row"
                                + " like the others. Give each table a file or sheet of its own.");
            }
        }
        String first = line.cell(header.margin());
        if (even && first.startsWith("#") && line.extent() == 1 && width > 1) {
            warn("comment", line, "looks like a comment, and is a row like the others. Leave it out in the query.");
        }
        if (even && splitsQuotation(line)) {
            warn(
                    "split",
                    line,
                    "has a quote that opens inside one field and closes in another, so values may be in the wrong"
                            + " columns. Put a delimiter before it, or quote the whole field.");
        }
        if (even && rows < TableHeader.SAMPLE_LINES) {
            for (String cell : line.cells()) {
                if (cell.length() > 1 && cell.startsWith("'") && cell.endsWith("'")) {
                    warn("quotes", line, "has single quotes around a value, which are kept. Only \" quotes a field.");
                }
            }
        }
        gap = false;
        previous = line;
        rows++;
    }

    List<String> warnings() {
        // In a file with an empty line after each row, one means nothing.
        if (gaps > 1 && gaps >= rows - 1) {
            warnings.remove("stacked");
        }
        if (!even && rows > 2 && header.names().size() > 2 && previous.extent() == header.margin() + 1) {
            warn(
                    "note",
                    previous,
                    "has one cell and may be a note, but is a row like the others. Leave it out in the query.");
        }
        return List.copyOf(warnings.values());
    }

    /** Years serve as names too. */
    private boolean mayBeNames(Line line) {
        return IntStream.range(0, line.extent())
                .allMatch(i -> !ColumnReading.looksLikeData(line.cell(i))
                        || (line.cell(i).matches(YEAR) && !previous.cell(i).matches(YEAR)));
    }

    private static boolean splitsQuotation(Line line) {
        boolean open = false;
        for (String cell : line.cells()) {
            int quote = cell.indexOf('"');
            if (quote >= 0 && cell.chars().filter(c -> c == '"').count() % 2 == 1) {
                if (open && cell.endsWith("\"")) {
                    return true;
                }
                // The mark of inches stands before a space or at the end.
                open = quote + 1 < cell.length() && cell.charAt(quote + 1) != ' ';
            }
        }
        return false;
    }

    private boolean repeatsNames(Line line) {
        List<String> names = header.names();
        return line.cell(header.margin()).equals(names.get(0))
                && IntStream.range(0, names.size())
                                        .filter(i ->
                                                line.cell(header.margin() + i).equals(names.get(i)))
                                        .count()
                                * 2
                        > names.size();
    }

    private void warn(String kind, Line line, String text) {
        warnings.putIfAbsent(kind, "Line " + line.number() + " " + text);
    }
}
