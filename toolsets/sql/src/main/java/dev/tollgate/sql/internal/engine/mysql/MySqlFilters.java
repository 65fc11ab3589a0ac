package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlWrite;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Row filters and masks on MySQL and MariaDB. */
final class MySqlFilters implements FilterRules {
    private static final Conversion AS_TEXT = new Conversion("CONVERT(", " USING utf8mb4)");
    private static final Pattern BYTES =
            Pattern.compile(".*(binary|blob|bit|geom|point|linestring|polygon|vector)[a-z]*(\\(\\d+\\))?");
    private static final Pattern SHORT_TYPES = Pattern.compile(
            "(tiny|small|medium|big)?int|decimal|(var)?(char|binary)\\(\\d+\\)$|date|time|enum|uuid|double");
    private static final Pattern AGGREGATES = Pattern.compile(
            "avg|bit_(and|or|xor)|count|group_concat|json_(array|object)agg|max|min|st_collect|std(dev.*)?|sum|var(iance|_pop|_samp)");
    private static final Pattern SCALE = Pattern.compile(",\\s*(\\d+)\\)");

    private final Supplier<String> mode;

    /** @param mode gives the flags of sql_mode */
    MySqlFilters(Supplier<String> mode) {
        this.mode = mode;
    }

    /** No condition moves into a query that has a limit. */
    @Override
    public String barrier(String query, String condition) {
        return query + " WHERE " + condition + " LIMIT 1000000000000000000";
    }

    @Override
    public Optional<UnaryOperator<String>> valueCopy() {
        return Optional.empty();
    }

    @Override
    public ValueKind kindOf(Table.Column column) {
        return column.type().startsWith("bit") ? ValueKind.OTHER : ValueKind.of(column);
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

    /** MariaDB may fill the other columns of an aggregate of no rows from a row that it looked up by key. */
    @Override
    public boolean showsRowsOfPlanning(String function) {
        return AGGREGATES.matcher(function).matches();
    }

    /** On MariaDB, a column that is kept apart from its row shares a buffer with its VALUES(). */
    @Override
    public boolean ignoresSelfAssignment(Table.Column column) {
        return SHORT_TYPES.matcher(column.type()).lookingAt();
    }

    @Override
    public String strictName(String name) {
        return "`" + name.replace("`", "``") + "`";
    }

    @Override
    public String typedNull(Table.Column column, String reference) {
        return "CASE WHEN 1 = 0 THEN " + reference + " END";
    }

    @Override
    public String storesAlike(String shown, String shownType, String written, Table.Column column) {
        Conversion compared = BYTES.matcher(column.type()).matches()
                ? Conversion.cast("BINARY")
                : new Conversion("CAST(RTRIM(CONVERT(", " USING utf8mb4)) AS BINARY)");
        String same = compared.of(shown) + " <=> " + compared.of(written);
        ValueKind kind = ValueKind.of(column) == ValueKind.TEXT ? ValueKind.of(shownType) : ValueKind.of(column);
        List<String> texts = Stream.of(shown, written).map(AS_TEXT::of).toList();
        String typed = "FALSE";
        if (column.type().startsWith("bit")) {
            // Its text is its bytes.
            typed = "CASE WHEN " + texts.get(0) + " REGEXP " + NUMBER_TEXT + " THEN " + shown + " = " + written
                    + " + 0 END";
        } else if (kind.isNumber()) {
            String digits = ValueKind.of(column) == ValueKind.TEXT || kind == ValueKind.FLOATING ? "30" : scale(column);
            typed = alike(texts, "%s REGEXP " + NUMBER_TEXT, "ROUND(CAST(%s AS DECIMAL(65, 30)), " + digits + ")");
        } else if (kind == ValueKind.DATE || kind == ValueKind.TIMESTAMP) {
            typed = alike(texts, "%s REGEXP " + MOMENT_TEXT, "CAST(%s AS DATETIME(6))");
        } else if (column.type().startsWith("time")) {
            typed = alike(texts, "%s REGEXP '^-?[0-9]+:[0-9:.]+$'", "CAST(%s AS TIME(6))");
        } else if (column.type().equals("uuid")) {
            typed = alike(texts, "%s IS NOT NULL", "CAST(REPLACE(LOWER(%s), '-', '') AS BINARY)");
        } else if (column.type().matches("json|longtext")) {
            // MariaDB's JSON is a LONGTEXT.
            typed = alike(texts, "JSON_VALID(%s)", "CAST(JSON_EXTRACT(%s, '$') AS BINARY)");
        }
        return same + " OR " + typed;
    }

    @Override
    public boolean comparesExactly(Table.Column column, String shownType) {
        // MariaDB's JSON is a LONGTEXT.
        return !column.type().equals("longtext")
                && ValueKind.of(column).recognises(ValueKind.ofShown(column, shownType));
    }

    @Override
    public boolean altersNewValues(Table.Column column, SqlWrite.Resolution resolution) {
        boolean replacesNull = !column.nullable()
                && (column.type().startsWith("timestamp") || column.marks().contains(Table.Mark.AUTO_INCREMENT));
        return replacesNull
                || resolution == SqlWrite.Resolution.IGNORE
                || !mode.get().contains("STRICT_");
    }

    @Override
    public String overflowUnlessZero(String zeroOrOne) {
        return "LN(EXP(" + zeroOrOne + " * 1000))";
    }

    @Override
    public Conversion carrier(Table.Column column) {
        ValueKind kind = ValueKind.of(column);
        if (column.type().equals("json")) {
            return Conversion.cast("JSON");
        } else if (column.type().startsWith("year")) {
            return Conversion.NONE;
        } else if (kind == ValueKind.FLOATING) {
            return new Conversion("((", ") + 0e0)");
        } else if (kind.isNumber() || column.type().startsWith("bit")) {
            return Conversion.cast("DECIMAL(65, " + scale(column) + ")");
        }
        return BYTES.matcher(column.type()).matches() ? Conversion.cast("BINARY") : AS_TEXT;
    }

    @Override
    public Optional<String> carriesOtherwise(String written, Table.Column column) {
        String nonText = "CHARSET(" + written + ") = 'binary' AND " + written + " IS NOT NULL";
        String condition;
        if (column.type().startsWith("bit")) {
            // A string is taken for its bytes.
            condition = "COERCIBILITY(" + written + ") < 5 AND " + written + " IS NOT NULL";
        } else if (column.type().matches("(?s)(enum|set).*")) {
            // A number is taken for a place in the list.
            condition = nonText;
        } else if (carrier(column).equals(AS_TEXT)) {
            // Bytes are taken for text in the column's own character set.
            condition = nonText + " AND HEX(CAST(" + written + " AS BINARY)) NOT REGEXP '^([0-7].)*$'";
        } else {
            return Optional.empty();
        }
        return Optional.of("CASE WHEN " + condition + " THEN 1 ELSE 0 END");
    }

    @Override
    public Optional<String> picksRowsBy() {
        return Optional.empty();
    }

    @Override
    public boolean countsChangedRowsTwice() {
        return true;
    }

    @Override
    public boolean assignsInOrder() {
        return true;
    }

    @Override
    public Optional<String> typeFunction() {
        return Optional.empty();
    }

    @Override
    public ConflictGuard conflictGuard() {
        return ConflictGuard.FAILING_ASSIGNMENT;
    }

    @Override
    public boolean hidesTargetFromSubqueries() {
        return true;
    }

    @Override
    public boolean filtersBeforeSubqueries() {
        return true;
    }

    @Override
    public boolean readsRowsWhilePlanning() {
        return true;
    }

    /** A conversion that warns would fail the write, so both texts are tested first. */
    private static String alike(List<String> texts, String test, String conversion) {
        return "CASE WHEN "
                + texts.stream().map(text -> test.replace("%s", text)).collect(Collectors.joining(" AND "))
                + " THEN "
                + texts.stream().map(text -> conversion.replace("%s", text)).collect(Collectors.joining(" = "))
                + " END";
    }

    private static String scale(Table.Column column) {
        Matcher scale = SCALE.matcher(column.type());
        return scale.find() ? scale.group(1) : "0";
    }
}
