package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import java.util.Optional;

/** Row filters and masks on MySQL and MariaDB. */
final class MySqlFilters implements FilterRules {

    /** No condition moves into a query that has a limit. */
    @Override
    public String barrier(String query, String condition) {
        return query + " WHERE " + condition + " LIMIT 1000000000000000000";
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
    public boolean bindsAsItIs(Object value) {
        return false;
    }

    @Override
    public boolean hasQuestionMarkOperators() {
        return false;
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
    public String sameText(String one, String other) {
        return "CAST(" + one + " AS BINARY) <=> CAST(" + other + " AS BINARY)";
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
}
