package dev.tollgate.sql.internal.engine.sqlite;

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

/** What the guard must know of SQLite. */
final class SqliteRules implements EngineRules {
    private static final Set<String> KEY_NAMES = Set.of("rowid", "_rowid_", "oid");

    private final FunctionGuard.BuiltIn functions;
    private final FilterRules filters = new SqliteFilters();

    SqliteRules(SqlSections script) {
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
        return KEY_NAMES;
    }

    @Override
    public Set<String> keyAliases() {
        return KEY_NAMES;
    }

    @Override
    public boolean needsStoredTable(SqlText sql, int token) {
        return false;
    }

    /** A full-text query can name a column within its string. */
    @Override
    public boolean usesUnnamedColumns(SqlText sql, int token) {
        return sql.at(token).isName() && sql.at(token).lowerText().equals("match");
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
