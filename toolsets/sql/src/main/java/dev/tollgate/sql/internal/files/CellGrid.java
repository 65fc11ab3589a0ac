package dev.tollgate.sql.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Rows of text, from a CSV file or a sheet, that can be read more than once. */
public interface CellGrid {
    /**
     * @param number the line or row in the file, counting from 1
     * @param numbers the cells that the file itself holds as numbers, which no option or guess may read otherwise
     */
    record Line(long number, List<String> cells, BitSet numbers) {
        Line(long number, List<String> cells) {
            this(number, cells, new BitSet(0));
        }

        /** How many cells there are up to the last one with content. */
        int extent() {
            int extent = cells.size();
            while (extent > 0 && cells.get(extent - 1).isBlank()) {
                extent--;
            }
            return extent;
        }

        String cell(int index) {
            return index < cells.size() ? cells.get(index) : "";
        }
    }

    /** The caller closes the stream, which reports failures as {@link UncheckedIOException}. */
    Stream<Line> lines() throws IOException;

    /** Whether every line should have a field for each column. A sheet leaves out empty cells. */
    boolean hasEvenLines();

    /** Whether {@code 1.234} is a fraction unless something shows otherwise. */
    boolean suggestsDecimalPoint();

    /** Whether a first field that the names lack may be a row's name, as R writes it. */
    default boolean mayHaveRowNames() {
        return false;
    }

    /** What had to be guessed or left out, known once the lines were read. */
    List<String> warnings();
}
