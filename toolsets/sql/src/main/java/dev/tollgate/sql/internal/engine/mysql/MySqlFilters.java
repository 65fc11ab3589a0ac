package dev.tollgate.sql.internal.engine.mysql;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Row filters and masks on MySQL and MariaDB. */
final class MySqlFilters implements FilterRules {
    private static final Pattern SCALE = Pattern.compile(",\\s*(\\d+)\\)");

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
    public String storesAlike(String shown, String shownType, String written, Table.Column column) {
        String same = "CAST(" + shown + " AS BINARY) <=> CAST(" + written + " AS BINARY)";
        List<String> texts = List.of("CAST(" + shown + " AS CHAR)", "CAST(" + written + " AS CHAR)");
        Matcher scale = SCALE.matcher(column.type());
        String digits = scale.find() ? scale.group(1) : "0";
        String typed = switch (ValueKind.of(column)) {
            case WHOLE, DECIMAL ->
                alike(texts, "%s REGEXP " + NUMBER_TEXT, "ROUND(CAST(%s AS DECIMAL(65, 30)), " + digits + ")");
            case FLOATING -> alike(texts, "%s REGEXP " + NUMBER_TEXT, "(%s + 0e0)");
            case DATE, TIMESTAMP -> alike(texts, "%s REGEXP " + MOMENT_TEXT, "CAST(%s AS DATETIME(6))");
            // MariaDB's JSON is a LONGTEXT.
            default ->
                column.type().matches("json|longtext")
                        ? alike(texts, "JSON_VALID(%s)", "CAST(JSON_EXTRACT(%s, '$') AS BINARY)")
                        : "FALSE";
        };
        return "(" + same + " OR " + typed + ")";
    }

    @Override
    public Optional<String> assignedType(Table.Column column) {
        return Optional.empty();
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
}
