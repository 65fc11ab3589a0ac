package dev.tollgate.sql.internal.files;

import com.github.miachm.sods.OfficeCurrency;
import com.github.miachm.sods.OfficePercentage;
import com.github.miachm.sods.Range;
import com.github.miachm.sods.Sheet;
import com.github.miachm.sods.SpreadSheet;
import dev.tollgate.sql.internal.files.SheetGrid.Formatted;
import dev.tollgate.sql.internal.files.SheetGrid.Missing;
import dev.tollgate.sql.internal.files.SheetGrid.SheetRow;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An OpenDocument spreadsheet. */
record OdsWorkbook(SpreadSheet book) implements Workbook {
    static Workbook open(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new OdsWorkbook(new SpreadSheet(in));
        } catch (IOException | RuntimeException e) {
            throw Workbook.unreadable(e);
        }
    }

    @Override
    public List<SheetGrid> sheets() {
        return book.getSheets().stream()
                .map(sheet -> new SheetGrid(sheet.getName(), sheet.isHidden(), () -> rows(sheet)))
                .toList();
    }

    private static Stream<SheetRow> rows(Sheet sheet) {
        return IntStream.range(0, sheet.getMaxRows())
                .mapToObj(row -> new SheetRow(
                        row + 1L, sheet.rowIsHidden(row), sheet.getMaxColumns(), i -> value(sheet.getRange(row, i))));
    }

    private static @Nullable Object value(Range cell) {
        Object value = cell.getValue();
        if (cell.getFormula() != null && (value == null || value.toString().matches("#[A-Z/0]+[!?]?|Err:\\d+"))) {
            return value == null ? Missing.NEVER_CALCULATED : Missing.ERROR;
        }
        if (value instanceof OfficeCurrency amount) {
            value = amount.getValue();
        } else if (value instanceof OfficePercentage share) {
            value = share.getValue();
        }
        if (value instanceof Number number) {
            return new Formatted(new BigDecimal(number.toString()), 0, "", false);
        }
        return value instanceof Duration time ? SheetGrid.duration(time.toMillis()) : value;
    }
}
