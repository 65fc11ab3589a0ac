package dev.tollgate.sql.internal.engine.sqlite;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import java.util.Optional;

/** Row filters and masks on SQLite. */
final class SqliteFilters implements FilterRules {

    /** No condition moves into a query that has an offset. */
    @Override
    public String barrier(String query, String condition) {
        return query + " WHERE " + condition + " LIMIT -1 OFFSET 0";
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
    public String strictName(String name) {
        return "`" + name.replace("`", "``") + "`";
    }

    @Override
    public String typedNull(Table.Column column, String reference) {
        return "NULL";
    }

    @Override
    public String sameText(String one, String other) {
        return "CAST(" + one + " AS text) COLLATE BINARY IS CAST(" + other + " AS text)";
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
