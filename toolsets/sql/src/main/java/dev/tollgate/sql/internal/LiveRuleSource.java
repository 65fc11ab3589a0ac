package dev.tollgate.sql.internal;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.StatementJob;
import dev.tollgate.sql.internal.engine.StatementStopper;
import dev.tollgate.sql.internal.guard.RuledTables;
import dev.tollgate.sql.internal.guard.SqlRequest;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Asks the database what row filters and masks need to know of it. */
record LiveRuleSource(DatabaseLink link, Function<SqlRequest, SqlOutline> parser) implements RuledTables.Source {
    @Override
    public SqlOutline outline(SqlRequest request) {
        return parser.apply(request);
    }

    @Override
    public String problem(String query) {
        return link.aside(() -> link.read(connection -> {
            StatementStopper stopper = new StatementStopper(link.timer);
            try {
                link.engine.run(
                        connection,
                        new StatementJob(
                                query,
                                List.of(),
                                Map.of(),
                                StatementJob.Mode.READ,
                                1,
                                true,
                                false,
                                Duration.ofSeconds(10),
                                stopper,
                                result -> false));
                return "";
            } catch (SQLException e) {
                if (link.engine.isDisconnection(e)) {
                    throw e;
                }
                return link.message(e);
            }
        }));
    }

    @Override
    public String definition(Table table) {
        return link.aside(() -> link.read(connection -> link.engine.definition(connection, table)));
    }

    @Override
    public List<String> generatedColumns(Table table) {
        return link.aside(() -> link.read(connection -> link.engine.generatedColumns(connection, table)));
    }
}
