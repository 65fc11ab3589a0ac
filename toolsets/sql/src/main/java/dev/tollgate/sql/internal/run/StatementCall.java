package dev.tollgate.sql.internal.run;

import dev.tollgate.ToolContext;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.caller.CallerStatement;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.StartOver;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run of a statement for one caller.
 *
 * @param given the values of the statement's own parameters
 * @param told the tables whose warnings and columns the caller may be told of
 * @param schemaIsCurrent tells whether the tables are still what the statement was checked against; empty if that is not asked
 * @param context null for a run of Tollgate's own
 */
public record StatementCall(
        CallerStatement statement,
        Map<String, Object> given,
        List<Table> told,
        Optional<ConnectionWork<Boolean>> schemaIsCurrent,
        @Nullable ToolContext context) {
    List<Object> values() {
        return statement.sql().values(statement.values(given));
    }

    /** @throws StartOver if a table has changed */
    void requireCurrentSchema(Connection connection) throws SQLException {
        if (schemaIsCurrent.isPresent() && !schemaIsCurrent.get().run(connection)) {
            throw new StartOver(StartOver.Reason.SCHEMA_CHANGED);
        }
    }
}
