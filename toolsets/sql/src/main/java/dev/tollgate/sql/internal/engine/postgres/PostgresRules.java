package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.EngineRules;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.FunctionGuard;
import dev.tollgate.sql.internal.guard.SqlGuard;
import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** What the guard must know of PostgreSQL. */
final class PostgresRules implements EngineRules {
    private static final Set<String> SYSTEM_COLUMNS = Set.of("ctid", "tableoid", "xmin", "xmax", "cmin", "cmax");
    private static final Pattern READS_BY_VALUE =
            Pattern.compile("(query|table|cursor|schema|database)_to_xml.*|ts_stat|ts_rewrite");
    private static final Pattern GROUPABLE = Pattern.compile(
            "(smallint|integer|bigint|numeric|real|double|boolean|text|character|bytea|date|time|timestamp|interval|uuid"
                    + "|jsonb|inet|money)([ (\\[].*)?");

    private final FunctionGuard.BuiltIn functions;
    private final FilterRules filters = new PostgresFilters();

    PostgresRules(SqlSections script) {
        this.functions = FunctionGuard.BuiltIn.of(script);
    }

    @Override
    public FunctionGuard.BuiltIn functions() {
        return functions;
    }

    @Override
    public List<Table> checkIndirectUses(BoundStatement statement, FunctionGuard calls, SqlGuard guard) {
        new IndirectCalls(statement, calls).check();
        return TableArguments.of(statement, guard::table);
    }

    @Override
    public boolean measuresSize(String function) {
        return TableArguments.isSizeFunction(function);
    }

    @Override
    public boolean readsTablesByValue(String function) {
        return READS_BY_VALUE.matcher(function).matches();
    }

    @Override
    public boolean hasUnlistedView(String name) {
        return false;
    }

    @Override
    public Set<String> rowIds() {
        return SYSTEM_COLUMNS;
    }

    @Override
    public Set<String> keyAliases() {
        return Set.of();
    }

    @Override
    public boolean needsStoredTable(SqlText sql, int token) {
        return false;
    }

    /** {@code RETURNING WITH (OLD AS o)} gives the row another name. */
    @Override
    public boolean usesUnnamedColumns(SqlText sql, int token) {
        return sql.at(token).is("with") && sql.at(token - 1).is("returning");
    }

    @Override
    public boolean groupsByKey() {
        return true;
    }

    @Override
    public boolean canGroupBy(Table.Column column) {
        return GROUPABLE.matcher(column.valueType()).matches()
                || !column.labels().isEmpty();
    }

    /** The type of a parameter that is only tested for NULL cannot be inferred. */
    @Override
    public String placeholder(SqlText sql, int token, int number) {
        boolean untyped = sql.at(token + 1).is("is")
                && sql.at(sql.at(token + 2).is("not") ? token + 3 : token + 2).is("null");
        return untyped ? " CAST(? AS text) " : " ? ";
    }

    @Override
    public FilterRules filters() {
        return filters;
    }
}
