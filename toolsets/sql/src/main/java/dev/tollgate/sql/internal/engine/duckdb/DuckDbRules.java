package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.FunctionGuard;
import dev.tollgate.sql.internal.guard.SqlGuard;
import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** What the guard must know of DuckDB. */
final class DuckDbRules implements EngineRules {
    private static final Pattern OWN_VIEWS = Pattern.compile("(?s)(duckdb|pg|pragma|sqlite)_.*");
    private static final Set<String> READS_BY_VALUE =
            Set.of("query", "query_table", "json_execute_serialized_sql", "histogram_values", "pragma_storage_info");
    private static final Set<String> ROW_IDS = Set.of("rowid");

    private final FunctionGuard.BuiltIn functions;
    private final FilterRules filters = new DuckDbFilters();

    DuckDbRules(SqlSections script) {
        this.functions = FunctionGuard.BuiltIn.of(script);
    }

    @Override
    public FunctionGuard.BuiltIn functions() {
        return functions;
    }

    @Override
    public List<Table> checkIndirectUses(BoundStatement statement, FunctionGuard calls, SqlGuard guard) {
        return List.of();
    }

    @Override
    public boolean measuresSize(String function) {
        return false;
    }

    @Override
    public boolean readsTablesByValue(String function) {
        return READS_BY_VALUE.contains(function);
    }

    @Override
    public boolean hasUnlistedView(String name) {
        return OWN_VIEWS.matcher(name).matches();
    }

    @Override
    public Set<String> rowIds() {
        return ROW_IDS;
    }

    @Override
    public Set<String> keyAliases() {
        return Set.of();
    }

    @Override
    public boolean needsStoredTable(SqlText sql, int token) {
        return false;
    }

    /** {@code COLUMNS(...)}; and {@code #3} is the third column, even right after an operator. */
    @Override
    public boolean usesUnnamedColumns(SqlText sql, int token) {
        SqlToken word = sql.at(token);
        return (word.isName()
                        && word.lowerText().equals("columns")
                        && sql.at(token + 1).is("("))
                || (word.kind() == SqlToken.Kind.OPERATOR && word.text().contains("#"));
    }

    @Override
    public boolean groupsByKey() {
        return false;
    }

    @Override
    public boolean canGroupBy(Table.Column column) {
        return true;
    }

    /** DuckDB does not always number question marks in the order of the text. */
    @Override
    public String placeholder(SqlText sql, int token, int number) {
        return " $" + number + " ";
    }

    @Override
    public FilterRules filters() {
        return filters;
    }
}
