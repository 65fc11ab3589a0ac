package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.files.SheetGrid.Formatted;
import dev.tollgate.sql.internal.files.SheetGrid.Missing;
import dev.tollgate.sql.internal.files.SheetGrid.SheetRow;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** An xlsx or xlsm file, whose sheets are streamed. Macros are never looked at. */
record XlsxWorkbook(ReadableWorkbook book) implements Workbook {
    /** How the format writes a character that XML cannot hold. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    static Workbook open(Path file, boolean hasStyles) throws IOException {
        try {
            return new XlsxWorkbook(new ReadableWorkbook(file.toFile(), new ReadingOptions(hasStyles, true)));
        } catch (IOException | RuntimeException e) {
            throw Workbook.unreadable(e);
        }
    }

    @Override
    public List<SheetGrid> sheets() {
        return book.getSheets()
                .map(sheet -> new SheetGrid(
                        decode(sheet.getName()),
                        sheet.getVisibility() != SheetVisibility.VISIBLE,
                        () -> sheet.openStream()
                                .map(row -> new SheetRow(
                                        row.getRowNum(),
                                        row.isHidden(),
                                        row.getCellCount(),
                                        i -> value(row.getCell(i))))))
                .toList();
    }

    @Override
    public void close() throws IOException {
        book.close();
    }

    private @Nullable Object value(@Nullable Cell cell) {
        if (cell == null) {
            return null;
        }
        Object value = cell.getValue();
        if (cell.getType() == CellType.ERROR
                || (cell.getFormula() != null && String.valueOf(value).matches("#[A-Z/0]+[!?]?"))) {
            return Missing.ERROR;
        }
        if (value instanceof BigDecimal number) {
            return new Formatted(
                    number,
                    requireNonNullElse(cell.getDataFormatId(), 0),
                    requireNonNullElse(cell.getDataFormatString(), ""),
                    book.isDate1904());
        }
        if (value == null) {
            return cell.getFormula() == null ? null : Missing.NEVER_CALCULATED;
        }
        return decode(value.toString());
    }

    private static String decode(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }
}
