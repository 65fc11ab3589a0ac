package dev.tollgate.sql.internal.engine.mysql;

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
import java.util.function.Supplier;

/** What the guard must know of MySQL and MariaDB. */
final class MySqlRules implements EngineRules {
    private static final Set<String> KEY_NAMES = Set.of("_rowid");

    private final FunctionGuard.BuiltIn functions;
    private final FilterRules filters;

    MySqlRules(SqlSections script, Supplier<String> mode) {
        this.filters = new MySqlFilters(mode);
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

    /** A full-text search, or a column's default. */
    @Override
    public boolean needsStoredTable(SqlText sql, int token) {
        return (sql.at(token).is("against") || sql.at(token).is("default"))
                && sql.at(token + 1).is("(");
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
