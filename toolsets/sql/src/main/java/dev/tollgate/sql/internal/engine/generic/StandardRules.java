package dev.tollgate.sql.internal.engine.generic;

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

/** What the guard must know of an engine that it does not know. */
final class StandardRules implements EngineRules {

    private final FunctionGuard.BuiltIn functions;
    private final FilterRules filters = new StandardFilters();

    StandardRules(SqlSections script) {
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
        return false;
    }

    @Override
    public boolean hasUnlistedView(String name) {
        return false;
    }

    @Override
    public Set<String> rowIds() {
        return Set.of();
    }

    @Override
    public Set<String> keyAliases() {
        return Set.of("rowid", "_rowid", "_rowid_", "oid");
    }

    @Override
    public boolean needsStoredTable(SqlText sql, int token) {
        return false;
    }

    @Override
    public boolean usesUnnamedColumns(SqlText sql, int token) {
        return false;
    }

    @Override
    public boolean groupsByKey() {
        return false;
    }

    @Override
    public boolean canGroupBy(Table.Column column) {
        return true;
    }

    @Override
    public String placeholder(SqlText sql, int token, int number) {
        return " ? ";
    }

    @Override
    public FilterRules filters() {
        return filters;
    }
}
