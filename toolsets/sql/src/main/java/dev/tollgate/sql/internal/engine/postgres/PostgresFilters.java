package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlWrite;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Row filters and masks on PostgreSQL. */
final class PostgresFilters implements FilterRules {
    private static final Set<String> JSON_TYPES = Set.of("json", "jsonb");

    /** An offset keeps conditions out. The planner also tries the agent's operators on the values in a column's statistics, unless the column comes from a UNION. */
    @Override
    public String barrier(String query, String condition) {
        return query + " WHERE " + condition + " UNION ALL " + query + " WHERE false OFFSET 0";
    }

    @Override
    public Optional<UnaryOperator<String>> valueCopy() {
        return Optional.empty();
    }

    @Override
    public ValueKind kindOf(Table.Column column) {
        return ValueKind.of(column);
    }

    @Override
    public boolean convertsLiteralsFirst() {
        return true;
    }

    @Override
    public boolean convertsColumnsToParameters() {
        return false;
    }

    @Override
    public boolean roundsText() {
        return false;
    }

    @Override
    public Conversion orderedAgainst(String parameter, String other) {
        return Conversion.NONE;
    }

    @Override
    public boolean bindsAsItIs(Object value) {
        return value instanceof Boolean;
    }

    @Override
    public boolean hasQuestionMarkOperators() {
        return true;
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

    /** A domain may forbid NULL, so its base type stands for it. */
    @Override
    public String typedNull(Table.Column column, String reference) {
        return cast("NULL", column.valueType());
    }

    @Override
    public String storesAlike(String shown, String shownType, String written, Table.Column column) {
        String text = cast(shown, "text");
        String writtenText = cast(written, "text");
        String same = "pg_catalog.rtrim(" + text + ") IS NOT DISTINCT FROM pg_catalog.rtrim(" + writtenText + ")";
        boolean isText = ValueKind.of(column) == ValueKind.TEXT;
        ValueKind kind = isText ? ValueKind.of(shownType) : ValueKind.of(column);
        String type = JSON_TYPES.contains(column.valueType()) ? "jsonb" : column.valueType();
        if (kind.isNumber() || kind == ValueKind.DATE || kind == ValueKind.TIMESTAMP) {
            String form = " ~ " + (kind.isNumber() ? NUMBER_TEXT : MOMENT_TEXT);
            String wide = kind.isNumber() ? "numeric" : "timestamptz";
            String typed = isText
                    ? text + form + " AND " + writtenText + form + " THEN " + cast(text, wide) + " = "
                            + cast(writtenText, wide)
                    : text + form + " THEN " + cast(kind.isNumber() ? cast(text, wide) : text, type) + " = "
                            + cast(written, type);
            return same + " OR CASE WHEN " + typed + " END";
        } else if (kind == ValueKind.UUID) {
            Conversion digits = new Conversion("pg_catalog.translate(pg_catalog.lower(", "), '-{}', '')");
            return digits.of(text) + " IS NOT DISTINCT FROM " + digits.of(writtenText);
        } else if (isText || kind == ValueKind.ENUM) {
            return same;
        }
        // Some types have no equality, and in others equal values have several texts.
        boolean byValue = type.equals("jsonb") || type.endsWith("]") || type.startsWith("interval");
        Conversion compared = byValue ? Conversion.NONE : Conversion.cast("text");
        return same + " OR " + compared.of(cast(text, type)) + " = " + compared.of(cast(written, type));
    }

    @Override
    public boolean comparesExactly(Table.Column column, String shownType) {
        ValueKind shown = ValueKind.ofShown(column, shownType);
        return column.valueType().endsWith("citext")
                ? shown == ValueKind.TEXT || shownType.endsWith("citext")
                : ValueKind.of(column).recognises(shown);
    }

    @Override
    public boolean altersNewValues(Table.Column column, SqlWrite.Resolution resolution) {
        return false;
    }

    @Override
    public String overflowUnlessZero(String zeroOrOne) {
        return "pg_catalog.ln(pg_catalog.exp(CAST(" + zeroOrOne + " AS float8) * 1000))";
    }

    @Override
    public Conversion carrier(Table.Column column) {
        // A cast to a type with a length would cut what an assignment refuses.
        return Conversion.cast(column.valueType()
                .replaceFirst("^character\\b( varying)?(\\(\\d+\\))?", "text")
                .replaceFirst("^bit\\b( varying)?(\\(\\d+\\))?", "varbit"));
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
        return Optional.empty();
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

    private static String cast(String value, String type) {
        return "CAST(" + value + " AS " + type + ")";
    }
}
