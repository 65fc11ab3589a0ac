package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import java.util.Optional;
import java.util.Set;

/** Row filters and masks on PostgreSQL. */
final class PostgresFilters implements FilterRules {
    private static final Set<String> JSON_TYPES = Set.of("json", "jsonb");

    /** An offset keeps conditions out. The planner also tries the agent's operators on the values in a column's statistics, unless the column comes from a UNION. */
    @Override
    public String barrier(String query, String condition) {
        return query + " WHERE " + condition + " UNION ALL " + query + " WHERE false OFFSET 0";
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
    public boolean bindsAsItIs(Object value) {
        return value instanceof Boolean;
    }

    @Override
    public boolean hasQuestionMarkOperators() {
        return true;
    }

    @Override
    public String strictName(String name) {
        return "\"" + name.replace("\"", "\"\"") + "\"";
    }

    /** A domain may forbid NULL, so its base type stands for it. */
    @Override
    public String typedNull(Table.Column column, String reference) {
        return cast("NULL", baseType(column));
    }

    @Override
    public String storesAlike(String shown, String shownType, String written, Table.Column column) {
        String text = cast(shown, "text");
        String type = baseType(column);
        String value = cast(written, type);
        String typed = switch (ValueKind.of(column)) {
            case WHOLE, DECIMAL, FLOATING ->
                "CASE WHEN " + text + " ~ " + NUMBER_TEXT + " THEN " + cast(cast(text, "numeric"), type) + " = " + value
                        + " END";
            case DATE, TIMESTAMP ->
                "CASE WHEN " + text + " ~ " + MOMENT_TEXT + " THEN " + cast(text, type) + " = " + value + " END";
            case TEXT -> "false";
            default ->
                JSON_TYPES.contains(type) && JSON_TYPES.contains(shownType)
                        ? cast(shown, "jsonb") + " = " + cast(written, "jsonb")
                        : text + " = " + cast(value, "text");
        };
        return "(" + text + " IS NOT DISTINCT FROM " + cast(written, "text") + " OR " + typed + ")";
    }

    @Override
    public Optional<String> assignedType(Table.Column column) {
        // A cast to a type with a length would cut what an assignment refuses.
        return switch (ValueKind.of(column)) {
            case WHOLE, DECIMAL, FLOATING, DATE, TIMESTAMP -> Optional.of(baseType(column));
            case TEXT -> Optional.of("text");
            default -> JSON_TYPES.contains(baseType(column)) ? Optional.of(baseType(column)) : Optional.empty();
        };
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

    private static String baseType(Table.Column column) {
        return column.baseType().isEmpty() ? column.type() : column.baseType();
    }

    private static String cast(String value, String type) {
        return "CAST(" + value + " AS " + type + ")";
    }
}
