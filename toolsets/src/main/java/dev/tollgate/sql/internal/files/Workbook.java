package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The sheets of an xlsx file, with each cell as the text that a clean CSV file would hold. */
public final class Workbook implements AutoCloseable {
    /** Spreadsheets keep this many digits; the rest is noise from binary fractions. */
    private static final MathContext PRECISION = new MathContext(15);

    private static final Pattern NOT_CODES = Pattern.compile("\"[^\"]*\"|\\\\.|_.|\\[(?![hms]+])[^]]*]|general");
    private static final long DAY_MILLIS = 86_400_000;

    private final ReadableWorkbook book;

    public Workbook(Path file) throws IOException {
        try {
            this.book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
        } catch (IOException | RuntimeException e) {
            throw new IOException("it is no xlsx workbook, or it has a password. Save it again as xlsx or CSV.", e);
        }
    }

    /** The sheets that are visible and not empty, by name. */
    public Map<String, Grid> sheets() throws IOException {
        Map<String, Grid> sheets = new LinkedHashMap<>();
        for (Sheet sheet : book.getSheets().toList()) {
            if (sheet.getVisibility() == SheetVisibility.VISIBLE) {
                Grid grid = new SheetGrid(sheet);
                try (Stream<Grid.Line> lines = grid.lines()) {
                    if (lines.anyMatch(line -> line.extent() > 0)) {
                        sheets.put(sheet.getName(), grid);
                    }
                }
            }
        }
        return sheets;
    }

    @Override
    public void close() throws IOException {
        book.close();
    }

    private final class SheetGrid implements Grid {
        private final Sheet sheet;
        private final Map<String, String> warnings = new LinkedHashMap<>();

        SheetGrid(Sheet sheet) {
            this.sheet = sheet;
        }

        @Override
        public Stream<Line> lines() throws IOException {
            return sheet.openStream().map(this::line);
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

        private Line line(Row row) {
            if (row.isHidden()) {
                warnings.putIfAbsent("hidden", "Hidden rows, such as row " + row.getRowNum() + ", are included.");
            }
            return new Line(row.getRowNum(), row.stream().map(this::text).toList());
        }

        private String text(@Nullable Cell cell) {
            if (cell == null) {
                return "";
            }
            Object value = cell.getValue();
            String text = value == null ? "" : value.toString();
            if (cell.getType() == CellType.ERROR || (cell.getFormula() != null && text.matches("#[A-Z/0]+[!?]?"))) {
                warnings.putIfAbsent("error", "Cells with errors, such as " + cell.getAddress() + ", are NULL.");
                return "";
            }
            if (cell.getFormula() != null && value == null) {
                warnings.putIfAbsent(
                        "formula",
                        "Formulas without a saved result, such as " + cell.getAddress()
                                + ", are NULL. Open the file in a spreadsheet and save it.");
            }
            return value instanceof BigDecimal number ? number(number, cell) : text.strip();
        }
    }

    private String number(BigDecimal number, Cell cell) {
        int id = requireNonNullElse(cell.getDataFormatId(), 0);
        String format = NOT_CODES
                .matcher(requireNonNullElse(cell.getDataFormatString(), "").toLowerCase(Locale.ROOT))
                .replaceAll("");
        boolean date = (id >= 14 && id <= 17)
                || id == 22
                || (id >= 27 && id <= 36)
                || (id >= 50 && id <= 58)
                || format.matches(".*([yd]|mmm).*");
        boolean time = (id >= 18 && id <= 21) || (id >= 45 && id <= 47) || format.matches(".*[hs].*");
        if ((date || time) && number.signum() >= 0 && number.doubleValue() < 3e6) {
            return moment(Math.round(number.doubleValue() * DAY_MILLIS), date);
        }
        boolean whole = number.scale() <= 0;
        BigDecimal shown = (whole ? number : number.round(PRECISION)).stripTrailingZeros();
        String text = Math.abs(shown.scale()) > 30 ? shown.toString() : shown.toPlainString();
        // A format such as 00000 is how postal codes keep their zeros.
        return format.matches("0{2,}") && text.matches("\\d+")
                ? "0".repeat(Math.max(0, format.length() - text.length())) + text
                : text;
    }

    private String moment(long millis, boolean date) {
        if (!date) {
            long seconds = Math.round(millis / 1000.0);
            return String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
        }
        // The 1900 system counts a 29 February 1900 that never was.
        LocalDateTime epoch = book.isDate1904()
                ? LocalDateTime.of(1904, 1, 1, 0, 0)
                : LocalDateTime.of(1899, 12, millis < 60 * DAY_MILLIS ? 31 : 30, 0, 0);
        DateTimeFormatter form =
                millis % DAY_MILLIS == 0 ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.ISO_LOCAL_DATE_TIME;
        return form.format(epoch.plus(millis, ChronoUnit.MILLIS));
    }
}
