package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlWrite;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Row filters and masks on DuckDB. */
final class DuckDbFilters implements FilterRules {
    private static final Pattern WIDE = Pattern.compile("HUGEINT|DECIMAL\\((19|[23]\\d),.*");

    /** No condition moves into a query that has a limit. */
    @Override
    public String barrier(String query, String condition) {
        return "SELECT " + copy("COLUMNS(*)") + " FROM (" + query + " WHERE " + condition
                + " LIMIT 1000000000000000000)";
    }

    /**
     * DuckDB runs some functions on a block's whole dictionary of texts. One with two inputs gives plain values, and the CASE
     * gives those their collation back.
     */
    private static String copy(String value) {
        return "(CASE WHEN false THEN " + value + " ELSE [" + value + ", " + value + "][1] END)";
    }

    /** A wide number may not fit the type in which it is compared. */
    @Override
    public Optional<UnaryOperator<String>> valueCopy() {
        return Optional.of(DuckDbFilters::copy);
    }

    @Override
    public ValueKind kindOf(Table.Column column) {
        return WIDE.matcher(column.type()).matches() ? ValueKind.OTHER : ValueKind.of(column);
    }

    @Override
    public boolean convertsLiteralsFirst() {
        return false;
    }

    @Override
    public boolean convertsColumnsToParameters() {
        return true;
    }

    @Override
    public boolean roundsText() {
        return true;
    }

    @Override
    public Conversion orderedAgainst(String parameter, String other) {
        return Conversion.NONE;
    }

    @Override
    public boolean bindsAsItIs(Object value) {
        return false;
    }

    @Override
    public boolean hasQuestionMarkOperators() {
        return false;
    }

    @Override
    public boolean showsRowsOfPlanning(String function) {
        return false;
    }

    @Override
    public boolean ignoresSelfAssignment(Table.Column column) {
        return true;
    }

    @Override
    public String strictName(String name) {
        return "\"" + name.replace("\"", "\"\"") + "\"";
    }

    @Override
    public String typedNull(Table.Column column, String reference) {
        return "CAST(NULL AS " + column.type() + ")";
    }

    @Override
    public String storesAlike(String shown, String shownType, String written, Table.Column column) {
        String text = "CAST(" + shown + " AS VARCHAR)";
        ValueKind shownKind = ValueKind.of(shownType);
        String type = column.type();
        if (ValueKind.of(column) == ValueKind.TEXT && shownKind != ValueKind.TEXT && shownKind != ValueKind.OTHER) {
            type = shownKind.isNumber() ? "DECIMAL(38, 10)" : shownType;
        }
        // Bytes have no collation.
        String same = "system.main.encode(" + text + ") IS NOT DISTINCT FROM system.main.encode(CAST(" + written
                + " AS VARCHAR))";
        if (ValueKind.of(type) == ValueKind.TEXT) {
            return same;
        }
        Conversion stored =
                new Conversion((type.equals("JSON") ? "system.main.json(" : "(") + "TRY_CAST(", " AS " + type + "))");
        return same + " OR " + stored.of(text) + " = " + stored.of(written);
    }

    @Override
    public boolean comparesExactly(Table.Column column, String shownType) {
        return ValueKind.of(column).recognises(ValueKind.ofShown(column, shownType));
    }

    @Override
    public boolean altersNewValues(Table.Column column, SqlWrite.Resolution resolution) {
        return false;
    }

    @Override
    public String overflowUnlessZero(String zeroOrOne) {
        return "(system.main.abs(-2147483647 - " + zeroOrOne + ") % 2147483647)";
    }

    @Override
    public Conversion carrier(Table.Column column) {
        return Conversion.cast(column.type());
    }

    @Override
    public Optional<String> carriesOtherwise(String written, Table.Column column) {
        return Optional.empty();
    }

    @Override
    public Optional<String> picksRowsBy() {
        return Optional.of("rowid");
    }

    @Override
    public boolean countsChangedRowsTwice() {
        return false;
    }

    @Override
    public boolean assignsInOrder() {
        return false;
    }

    @Override
    public Optional<String> typeFunction() {
        return Optional.empty();
    }

    @Override
    public ConflictGuard conflictGuard() {
        return ConflictGuard.FAILING_CONDITION;
    }

    @Override
    public boolean hidesTargetFromSubqueries() {
        return false;
    }

    /** A correlated subquery runs beside the filter, unless that is simple enough to be part of the scan. */
    @Override
    public boolean filtersBeforeSubqueries() {
        return false;
    }

    @Override
    public boolean readsRowsWhilePlanning() {
        return false;
    }
}
