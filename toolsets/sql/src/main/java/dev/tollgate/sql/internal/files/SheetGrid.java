package dev.tollgate.sql.internal.files;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sheet of any kind of workbook, with each cell as the text that a clean CSV file would hold. */
public final class SheetGrid implements CellGrid {
    /** Spreadsheets keep this many digits; the rest is noise from binary fractions. */
    private static final MathContext PRECISION = new MathContext(15);

    private static final Pattern NOT_CODES = Pattern.compile("\"[^\"]*\"|\\\\.|_.|\\[(?![hms]+])[^]]*]|general");
    private static final long DAY_MILLIS = 86_400_000;

    /** A cell without a value. */
    enum Missing {
        ERROR,
        NEVER_CALCULATED
    }

    /** A number, which its format may make a date or a time. */
    record Formatted(BigDecimal number, int formatId, String format, boolean from1904) {}

    /** @param cell gives null, a {@link Missing}, a {@link Formatted}, or anything else as its text */
    record SheetRow(long number, boolean hidden, int size, IntFunction<@Nullable Object> cell) {}

    interface Rows {
        Stream<SheetRow> open() throws IOException;
    }

    private final String name;
    private final boolean hidden;
    private final Rows rows;
    private final Map<Object, String> warnings = new LinkedHashMap<>();

    SheetGrid(String name, boolean hidden, Rows rows) {
        this.name = name;
        this.hidden = hidden;
        this.rows = rows;
    }

    public String name() {
        return name;
    }

    public boolean isHidden() {
        return hidden;
    }

    public boolean isEmpty() throws IOException {
        try (Stream<Line> lines = lines()) {
            return lines.noneMatch(line -> line.extent() > 0);
        }
    }

    @Override
    public Stream<Line> lines() throws IOException {
        return rows.open().map(this::line);
    }

    @Override
    public boolean hasEvenLines() {
        return false;
    }

    @Override
    public boolean suggestsDecimalPoint() {
        return true;
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings.values());
    }

    /** @param column counting from 0 */
    static String address(long row, int column) {
        StringBuilder letters = new StringBuilder();
        for (int rest = column; rest >= 0; rest = rest / 26 - 1) {
            letters.insert(0, (char) ('A' + rest % 26));
        }
        return letters.toString() + row;
    }

    private Line line(SheetRow row) {
        List<String> cells = new ArrayList<>(row.size);
        BitSet numbers = new BitSet();
        for (int i = 0; i < row.size; i++) {
            Object value = row.cell.apply(i);
            if (value instanceof Missing missing) {
                warnings.putIfAbsent(
                        missing,
                        missing == Missing.ERROR
                                ? "Cells with errors, such as " + address(row.number, i)
                                        + ", are NULL. Correct their formulas."
                                : "Formulas without a saved result, such as " + address(row.number, i)
                                        + ", are NULL. Open the file in a spreadsheet and save it.");
                cells.add("");
            } else if (value instanceof Formatted number) {
                cells.add(text(number, () -> numbers.set(cells.size())));
            } else {
                cells.add(value == null ? "" : value.toString().strip());
            }
        }
        Line line = new Line(row.number, cells, numbers);
        if (row.hidden && line.extent() > 0) {
            warnings.putIfAbsent(
                    "hidden",
                    "Hidden rows, such as row " + row.number + ", are included. Leave them out in the query.");
        }
        return line;
    }

    private static String text(Formatted cell, Runnable ifNumber) {
        int id = cell.formatId;
        BigDecimal number = cell.number;
        String format = NOT_CODES.matcher(cell.format.toLowerCase(Locale.ROOT)).replaceAll("");
        boolean date = (id >= 14 && id <= 17)
                || id == 22
                || (id >= 27 && id <= 36)
                || (id >= 50 && id <= 58)
                || format.matches(".*([yd]|mmm).*");
        boolean time = (id >= 18 && id <= 21) || (id >= 45 && id <= 47) || format.matches(".*[hs].*");
        if ((date || time) && number.signum() >= 0 && number.doubleValue() < 3e6) {
            long millis = Math.round(number.doubleValue() * DAY_MILLIS);
            // A time's format may hide a whole date. Only brackets, as in [h], make it a length of time.
            boolean dated = date || (number.intValue() > 366 && id != 46 && !format.contains("["));
            return dated ? moment(millis, cell.from1904) : duration(millis);
        }
        BigDecimal shown = (number.scale() <= 0 ? number : number.round(PRECISION)).stripTrailingZeros();
        String text = Math.abs(shown.scale()) > 30 ? shown.toString() : shown.toPlainString();
        // A format such as 00000 is how postal codes keep their zeros.
        if (format.matches("0{2,}") && text.matches("\\d+") && text.length() < format.length()) {
            return "0".repeat(format.length() - text.length()) + text;
        }
        ifNumber.run();
        return text;
    }

    static String duration(long millis) {
        long seconds = Math.abs(millis) / 1000;
        return (millis < 0 ? "-" : "")
                + String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60)
                + (millis % 1000 == 0 ? "" : String.format(Locale.ROOT, ".%03d", Math.abs(millis) % 1000));
    }

    private static String moment(long millis, boolean from1904) {
        // The 1900 system counts a 29 February 1900 that never was.
        if (!from1904 && millis / DAY_MILLIS == 60) {
            return "1900-02-29T" + duration(millis % DAY_MILLIS);
        }
        LocalDateTime epoch = from1904
                ? LocalDateTime.of(1904, 1, 1, 0, 0)
                : LocalDateTime.of(1899, 12, millis < 60 * DAY_MILLIS ? 31 : 30, 0, 0);
        DateTimeFormatter form =
                millis % DAY_MILLIS == 0 ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.ISO_LOCAL_DATE_TIME;
        return form.format(epoch.plus(millis, ChronoUnit.MILLIS));
    }
}
