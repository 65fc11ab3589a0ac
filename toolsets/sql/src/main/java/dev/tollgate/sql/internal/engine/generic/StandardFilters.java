package dev.tollgate.sql.internal.engine.generic;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlWrite;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Row filters and masks on an engine that is not known. Only the access controls of a semantic project use it. */
final class StandardFilters implements FilterRules {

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
        return ValueKind.OTHER;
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
        return false;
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
        return "CASE WHEN 1 = 0 THEN " + reference + " END";
    }

    @Override
    public String storesAlike(String shown, String shownType, String written, Table.Column column) {
        return shown + " IS NOT DISTINCT FROM " + written;
    }

    @Override
    public boolean comparesExactly(Table.Column column, String shownType) {
        return false;
    }

    @Override
    public boolean altersNewValues(Table.Column column, SqlWrite.Resolution resolution) {
        return true;
    }

    @Override
    public String overflowUnlessZero(String zeroOrOne) {
        return "LN(EXP(" + zeroOrOne + " * 1000))";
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
        return Optional.empty();
    }

    @Override
    public ConflictGuard conflictGuard() {
        return ConflictGuard.FAILING_CONDITION;
    }

    @Override
    public boolean hidesTargetFromSubqueries() {
        return true;
    }

    @Override
    public boolean filtersBeforeSubqueries() {
        return false;
    }

    @Override
    public boolean readsRowsWhilePlanning() {
        return false;
    }
}
