package dev.tollgate.sql.internal.database;

import dev.tollgate.Principal;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.MarkedSql;
import dev.tollgate.sql.internal.guard.caller.CallerFilters;
import dev.tollgate.sql.internal.guard.caller.CallerStatement;
import dev.tollgate.sql.internal.guard.caller.WriteHint;
import dev.tollgate.sql.internal.run.StatementCall;
import dev.tollgate.sql.internal.statement.SqlCommand;
import dev.tollgate.sql.internal.statement.SqlQuery;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Ways into a database that pass neither the parser nor any rewriting, to test what lies behind them. */
public final class Unguarded {
    private Unguarded() {}

    /** The JSON answer to a text, in a transaction that may write or in one that may not. */
    public static String run(Database database, String sql, boolean writes) {
        BoundStatement bound = standIn(database, writes ? "DELETE FROM any_table" : "(SELECT 1)");
        return run(database, CallerStatement.of(bound, new MarkedSql(sql, List.of())));
    }

    /** The same for a write that only the database's own check keeps to the caller's rows. */
    public static String write(Database database, Principal caller, String target, String sql) {
        CatalogSnapshot snapshot = database.catalogs.get(CatalogCache.LIFE);
        Table table = snapshot.access.find(target).orElseThrow();
        return run(
                database,
                new CallerStatement(
                        standIn(database, "DELETE FROM any_table"),
                        new MarkedSql(sql, List.of()),
                        Map.of(),
                        true,
                        Optional.of(new CallerFilters(snapshot.ruled(), caller)),
                        Map.of(table, WriteHint.NONE),
                        CallerStatement.Upsert.NONE,
                        CallerStatement.MaskedColumns.NONE,
                        List.of()));
    }

    /** The text that the engine would get. */
    public static String rewritten(PreparedSql prepared, Map<String, Object> given) {
        return prepared.call(given, true, null).statement().sql().text();
    }

    private static String run(Database database, CallerStatement statement) {
        return database.runner
                .run(new StatementCall(statement, Map.of(), List.of(), Optional.empty(), null))
                .text();
    }

    private static BoundStatement standIn(Database database, String sql) {
        SqlRequest request = database.read(sql, Set.of());
        StatementModel model = database.model(request);
        // Without a LIMIT of ours.
        SqlCommand command = model.command() instanceof SqlQuery query
                ? new SqlQuery(query.with(), query.blocks(), query.others(), false, OptionalInt.empty(), false)
                : model.command();
        return new BoundStatement(
                request,
                new StatementModel(command, model.names()),
                database.access(),
                database.link.engine.rules(),
                Map.of(),
                List.of());
    }
}
