package dev.tollgate.sql.internal.engine.duckdb;

import static java.util.Objects.requireNonNull;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.EnumLabels;
import dev.tollgate.sql.internal.engine.ScriptCatalog;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** DuckDB's catalog. */
final class DuckDbCatalog extends ScriptCatalog {
    private static final SqlDialect DIALECT = new SqlDialect(new DuckDbSyntax());

    private final DuckDbContent content;

    /** Asking takes longer than most queries, so an answer is kept for as long as the files stay as they are. */
    private final Map<Table, Map.Entry<Object, String>> stamps = new ConcurrentHashMap<>();

    DuckDbCatalog(SqlSections script, boolean writable, DuckDbContent content) {
        super(script, writable);
        this.content = content;
    }

    @Override
    protected SqlDialect dialect(Connection connection) {
        return DIALECT;
    }

    @Override
    protected Table refine(Table table) {
        return content.refine(table);
    }

    @Override
    protected List<String> labels(String type) {
        return EnumLabels.of(type);
    }

    @Override
    public Map<Table, String> stamps(Connection connection, Collection<Table> tables) throws SQLException {
        Object state = content.state().orElse(null);
        Map<Table, String> current = new HashMap<>();
        for (Table table : tables) {
            Map.Entry<Object, String> known = state == null ? Map.entry("", table.identity()) : stamps.get(table);
            if (state != null && (known == null || !known.getKey().equals(state))) {
                known = Map.entry(
                        state,
                        String.join("", facts(connection, table.derived() ? "view stamp" : "table stamp", table)));
                // A table that has become a view, or the reverse, is asked for again once the catalog knows.
                if (!known.getValue().isEmpty()) {
                    stamps.put(table, known);
                }
            }
            current.put(table, requireNonNull(known).getValue());
        }
        return current;
    }

    @Override
    public String whyNoRollback(Connection connection, Table table) {
        return "";
    }
}
