package dev.tollgate.sql.internal.engine.sqlite;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlWrite;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Row filters and masks on SQLite. */
final class SqliteFilters implements FilterRules {
    private static final Pattern TEXT_AFFINITY = Pattern.compile("(?i)char|clob|text");
    private static final Pattern INEXACT_TYPES = Pattern.compile("(?i)blob|binary|json|time|real|floa|doub");

    /** No condition moves into a query that has an offset. */
    @Override
    public String barrier(String query, String condition) {
        return query + " WHERE " + condition + " LIMIT -1 OFFSET 0";
    }

    @Override
    public Optional<UnaryOperator<String>> valueCopy() {
        return Optional.empty();
    }

    @Override
    public ValueKind kindOf(Table.Column column) {
        return ValueKind.ANY;
    }

    @Override
    public boolean convertsLiteralsFirst() {
        return false;
    }

    @Override
    public boolean convertsColumnsToParameters() {
        return false;
    }

    @Override
    public boolean roundsText() {
        return false;
    }

    /** Any number is less than any text. A comparison with a cast converts only a text that is wholly a number. */
    @Override
    public Conversion orderedAgainst(String parameter, String other) {
        String number = "CAST(" + parameter + " AS NUMERIC)";
        return new Conversion(
                "CASE WHEN typeof(" + other + ") IN ('integer', 'real') THEN CASE WHEN " + number + " = " + parameter
                        + " THEN " + number + " END ELSE ",
                " END");
    }

    @Override
    public boolean bindsAsItIs(Object value) {
        return value instanceof Boolean || value instanceof Long;
    }

    @Override
    public boolean hasQuestionMarkOperators() {
        return false;
    }

    /** A name in double quotes that is no column would be taken for a string. */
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
        return "`" + name.replace("`", "``") + "`";
    }

    @Override
    public String typedNull(Table.Column column, String reference) {
        return "NULL";
    }

    @Override
    public String storesAlike(String shown, String shownType, String written, Table.Column column) {
        // A comparison with a cast converts only a text that is wholly a number.
        String number = "CAST(" + shown + " AS NUMERIC)";
        String isNumber = TEXT_AFFINITY.matcher(column.type()).find()
                ? "typeof(" + shown + ") IN ('integer', 'real')"
                : number + " = " + shown;
        return "CAST(" + shown + " AS text) COLLATE BINARY IS CAST(" + written + " AS text) OR (" + isNumber + " AND "
                + number + " = " + written + ")"
                + (ValueKind.of(column) == ValueKind.DATE
                        ? " OR julianday(" + shown + ") = julianday(" + written + ")"
                        : "");
    }

    @Override
    public boolean comparesExactly(Table.Column column, String shownType) {
        // A column's type is only a hint. Any value but a blob reaches the caller as it is stored.
        return !shownType.equals("blob")
                && !INEXACT_TYPES.matcher(column.type()).find();
    }

    @Override
    public boolean altersNewValues(Table.Column column, SqlWrite.Resolution resolution) {
        // NOT NULL ON CONFLICT REPLACE puts the default in the place of NULL.
        return !column.nullable() && column.defaultValue() != null;
    }

    @Override
    public String overflowUnlessZero(String zeroOrOne) {
        return "length(zeroblob(" + zeroOrOne + " * 4000000000))";
    }

    @Override
    public Conversion carrier(Table.Column column) {
        return Conversion.NONE;
    }

    @Override
    public Optional<String> carriesOtherwise(String written, Table.Column column) {
        return Optional.empty();
    }

    @Override
    public Optional<String> picksRowsBy() {
        return Optional.empty();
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
        return Optional.of("typeof");
    }

    @Override
    public ConflictGuard conflictGuard() {
        return ConflictGuard.CONDITION;
    }

    @Override
    public boolean hidesTargetFromSubqueries() {
        return false;
    }

    @Override
    public boolean filtersBeforeSubqueries() {
        return true;
    }

    @Override
    public boolean readsRowsWhilePlanning() {
        return false;
    }
}
