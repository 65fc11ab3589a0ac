package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import java.util.Optional;

/** Row filters and masks on PostgreSQL. */
final class PostgresFilters implements FilterRules {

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
        return "CAST(NULL AS " + (column.baseType().isEmpty() ? column.type() : column.baseType()) + ")";
    }

    @Override
    public String sameText(String one, String other) {
        return "CAST(" + one + " AS text) IS NOT DISTINCT FROM CAST(" + other + " AS text)";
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
}
