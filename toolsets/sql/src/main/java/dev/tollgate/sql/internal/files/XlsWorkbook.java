package dev.tollgate.sql.internal.files;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.sql.internal.files.SheetGrid.Formatted;
import dev.tollgate.sql.internal.files.SheetGrid.Missing;
import dev.tollgate.sql.internal.files.SheetGrid.SheetRow;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** A workbook in the binary format of Excel 97 to 2003. */
record XlsWorkbook(HSSFWorkbook book) implements Workbook {
    static Workbook open(Path file) throws IOException {
        try (POIFSFileSystem container = new POIFSFileSystem(file.toFile(), true)) {
            return new XlsWorkbook(new HSSFWorkbook(container.getRoot(), false));
        } catch (IOException | RuntimeException e) {
            throw Workbook.unreadable(e);
        }
    }

    @Override
    public List<SheetGrid> sheets() {
        return IntStream.range(0, book.getNumberOfSheets())
                .mapToObj(index -> new SheetGrid(
                        book.getSheetName(index),
                        book.getSheetVisibility(index) != SheetVisibility.VISIBLE,
                        () -> StreamSupport.stream(book.getSheetAt(index).spliterator(), false)
                                .map(row -> new SheetRow(
                                        row.getRowNum() + 1L,
                                        row.getZeroHeight(),
                                        Math.max(0, row.getLastCellNum()),
                                        i -> value(row.getCell(i))))))
                .toList();
    }

    private @Nullable Object value(@Nullable Cell cell) {
        if (cell == null) {
            return null;
        }
        return switch (cell.getCellType() == CellType.FORMULA
                ? cell.getCachedFormulaResultType()
                : cell.getCellType()) {
            case NUMERIC ->
                new Formatted(
                        BigDecimal.valueOf(cell.getNumericCellValue()),
                        cell.getCellStyle().getDataFormat(),
                        requireNonNullElse(cell.getCellStyle().getDataFormatString(), ""),
                        book.getInternalWorkbook().isUsing1904DateWindowing());
            case STRING -> cell.getStringCellValue();
            case BOOLEAN -> cell.getBooleanCellValue();
            case ERROR -> Missing.ERROR;
            default -> null;
        };
    }
}
