package dev.tollgate.sql.internal.database;

import dev.tollgate.ConfigException;
import dev.tollgate.PreparedCall;
import dev.tollgate.Principal;
import dev.tollgate.ToolContext;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.discovery.TableSchema;
import java.util.List;
import java.util.Map;

/** A call of {@code get_schema}. */
record TableDescription(Database database, CatalogSnapshot snapshot, Table table, Principal caller)
        implements PreparedCall {
    @Override
    public Object run(ToolContext context) {
        TableSchema schema = new TableSchema(snapshot.accessOf(caller), table, database.details(table));
        if (database.target.callerRules().isEmpty()) {
            return schema.json(Map.of(), false);
        }
        try {
            return schema.json(
                    snapshot.ruled().maskedTypes(table, caller),
                    snapshot.ruled().isFiltered(table, caller));
        } catch (ConfigException e) {
            throw Database.brokenRule(e);
        }
    }

    /** It shows no rows, so nothing behind a view counts as a source. */
    @Override
    public List<String> tables() {
        return snapshot.names(List.of(table));
    }
}
