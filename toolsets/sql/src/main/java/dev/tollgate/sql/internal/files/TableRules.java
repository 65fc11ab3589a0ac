package dev.tollgate.sql.internal.files;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What config says about the columns of one table, whatever its kind of file.
 *
 * @param keptAsText by a column's name
 * @param denied by a column's name; no warning may quote the values of such a column
 * @param deniesAny if so, no warning may quote text whose column is not known
 */
public record TableRules(
        FileOptions options, Predicate<String> keptAsText, Predicate<String> denied, boolean deniesAny) {
    /**
     * Chooses each column's type. The options decide; then what other columns prove; then the kind of file.
     *
     * @param point whether 1.234 is a fraction unless something shows otherwise
     */
    void settle(List<ColumnProfile> columns, boolean point) {
        Set<ColumnReading> proven =
                columns.stream().flatMap(column -> column.evidence().stream()).collect(Collectors.toSet());
        Set<ColumnReading> preferred = EnumSet.noneOf(ColumnReading.class);
        proven.stream().filter(reading -> !proven.contains(reading.rival())).forEach(preferred::add);
        if (options.decimal() != null) {
            prefer(
                    preferred,
                    options.decimal().equals(".") ? ColumnReading.DECIMAL_POINT : ColumnReading.DECIMAL_COMMA);
        }
        if (options.dateOrder() != null) {
            prefer(
                    preferred,
                    options.dateOrder() == FileOptions.DateOrder.DMY
                            ? ColumnReading.DAY_FIRST
                            : ColumnReading.MONTH_FIRST);
        }
        if (point && !proven.contains(ColumnReading.DECIMAL_COMMA) && options.decimal() == null) {
            columns.forEach(ColumnProfile::assumeDecimalPoint);
        }
        columns.forEach(column -> column.settle(preferred));
        if (point && options.decimal() == null) {
            columns.forEach(ColumnProfile::doubtDecimalComma);
        }
    }

    private static void prefer(Set<ColumnReading> preferred, ColumnReading reading) {
        preferred.remove(reading.rival());
        preferred.add(reading);
    }
}
