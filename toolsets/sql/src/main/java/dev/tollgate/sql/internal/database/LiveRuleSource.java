package dev.tollgate.sql.internal.database;

import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.guard.caller.RuleSource;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.StatementJob;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import dev.tollgate.sql.internal.run.DatabaseLink;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Asks the database what row filters and masks need to know of it.
 *
 * @param beforeReading is told of a table before its definition is read
 */
record LiveRuleSource(
        DatabaseLink link, SqlCatalog catalog, Function<SqlText, StatementModel> parser, Consumer<Table> beforeReading)
        implements RuleSource {
    private static final Duration PROBE_TIME = Duration.ofSeconds(10);

    @Override
    public StatementModel model(SqlText query) {
        return parser.apply(query);
    }

    @Override
    public Probe probe(String query) {
        return ask(connection -> {
            List<Probe> found = new ArrayList<>();
            StatementJob.Receiver receiver = result -> {
                String type = link.engine.describe(result).get(0).type();
                found.add(new Probe("", type, result.next() ? JdbcRows.text(result, 1) : ""));
                return false;
            };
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
                                PROBE_TIME,
                                new StatementStopper(link.timer),
                                receiver));
                return found.get(0);
            } catch (SQLException e) {
                if (link.engine.classify(e) == SqlEngine.Failure.DISCONNECTED) {
                    throw e;
                }
                return new Probe(link.message(e), "", "");
            }
        });
    }

    @Override
    public String definition(Table table) {
        beforeReading.accept(table);
        return ask(connection -> link.engine.catalog().definition(connection, table));
    }

    @Override
    public String functionText(String name) {
        return ask(connection -> link.engine.catalog().functionText(connection, name));
    }

    @Override
    public Map<Table, List<String>> columnNames(List<Table> tables) {
        return ask(connection -> link.engine.catalog().columnNames(connection, catalog, tables));
    }

    @Override
    public List<Table.Key> keys(Table table) {
        return ask(connection -> link.engine.catalog().keys(connection, table));
    }

    @Override
    public List<Cascade> cascades(Table parent) {
        return ask(connection -> link.engine.catalog().cascades(connection, catalog, parent));
    }

    @Override
    public boolean hasRowSecurity(Table table) {
        return !ask(connection -> link.engine.catalog().details(connection, table))
                .rowSecurity()
                .isEmpty();
    }

    @Override
    public boolean hasTriggers(Table table) {
        return ask(connection -> link.engine.catalog().writeEffects(connection, table))
                .contains("trigger");
    }

    @Override
    public List<TableDetails.Index> indexes(Table table) {
        return ask(connection -> link.engine.catalog().details(connection, table))
                .indexes();
    }

    private <T> T ask(ConnectionWork<T> work) {
        return link.aside(() -> link.read(work));
    }
}
