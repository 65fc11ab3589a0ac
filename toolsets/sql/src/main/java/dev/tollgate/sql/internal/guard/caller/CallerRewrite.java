package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.KeyGrouping;
import dev.tollgate.sql.internal.guard.StatementRewrite;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TableClause;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.statement.TableReference.Use;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rewrites one statement that the guard has accepted, so that it has only what one caller may. */
public final class CallerRewrite {
    private final RuledTables ruled;
    private final Principal caller;
    private final BoundStatement statement;
    private final SqlText sql;
    private final StatementRewrite rewrite;
    private final CallerFilters filters;
    private final SafeConditions safe;
    private final Map<Table, Map<String, RuledTables.Rule>> masks = new HashMap<>();

    private CallerRewrite(RuledTables ruled, Principal caller, BoundStatement statement, Map<String, Object> given) {
        this.ruled = ruled;
        this.caller = caller;
        this.statement = statement;
        this.sql = statement.sql();
        this.rewrite = new StatementRewrite(statement);
        this.filters = new CallerFilters(ruled, caller);
        this.safe = new SafeConditions(
                statement,
                ruled.filterRules(),
                new StoredColumns(statement, table -> masksOf(table).keySet()),
                given);
    }

    /**
     * @param given the values of the statement's parameters, for which alone the result holds
     * @throws ToolException if the statement is refused to that caller
     * @throws ConfigException if a filter or a mask cannot work
     */
    public static CallerStatement apply(
            RuledTables ruled, Principal caller, BoundStatement statement, Map<String, Object> given) {
        ruled.requireSound();
        return new CallerRewrite(ruled, caller, statement, given).apply();
    }

    static ToolException refusal(String message) {
        return new ToolException(ErrorCode.DENIED, message);
    }

    private CallerStatement apply() {
        Map<String, String> session = ruled.rules.sessionOf(caller);
        Set<Table> limited = limitedTables();
        refuseSideDoors(!limited.isEmpty() || !session.isEmpty());
        Lazy<Boolean> needsBarrier = new Lazy<>(
                () -> new BarrierNeed(statement, safe).holds(limited.stream().allMatch(filters::arePlain)));
        statement.tables().forEach((reference, table) -> {
            if (reference.use() == Use.READ && limited.contains(table)) {
                narrow(reference, table, needsBarrier);
            } else {
                rewrite.hideDeniedColumns(reference, table);
            }
        });
        MaskedWrite masked = new MaskedWrite(statement, ruled, rewrite.edits);
        OwnRowsWrite own = new OwnRowsWrite(statement, filters, safe, rewrite.edits);
        Map<Table, WriteHint> hints = new HashMap<>();
        for (SqlWrite write : statement.model().writes()) {
            for (TableReference target : write.targets()) {
                Table table = statement.tables().get(target);
                if (table == null) {
                    continue;
                }
                if (filters.filters(table)) {
                    own.requirePlain(write, table);
                    ruled.filterRules()
                            .valueCopy()
                            .ifPresent(copy ->
                                    new CopiedValues(statement, target, table).rewrite(write, copy, rewrite.edits));
                }
                if (!session.isEmpty()) {
                    refuseConditionBeforePolicy(write, table);
                }
                masked.protect(write, target, table, masksOf(table));
                if (filters.filters(table)) {
                    own.confine(write, target, table);
                }
                hints.merge(
                        table,
                        new WriteHints(statement, filters, safe).of(write, target, table),
                        (one, other) -> WriteHint.NONE);
            }
        }
        return new CallerStatement(
                statement,
                rewrite.finish(filters.values().keySet()),
                session,
                !limited.isEmpty() || !session.isEmpty(),
                Optional.of(filters),
                hints,
                own.upsert(),
                masked.columns(),
                Stream.concat(own.warnings().stream(), masked.warnings().stream())
                        .toList());
    }

    private Set<Table> limitedTables() {
        Set<Table> limited = new HashSet<>();
        statement.tables().forEach((reference, table) -> {
            new ViewCoverage(ruled, caller).gap(table).ifPresent(gap -> {
                throw refusal(gap + " Use its tables, or tell the operator.");
            });
            if (filters.filters(table) || !masksOf(table).isEmpty()) {
                if (reference.binding() == Binding.EITHER) {
                    throw refusal(
                            "\"" + table.name() + "\" could be the CTE or the table here. Give the CTE another name.");
                }
                limited.add(table);
            }
        });
        return limited;
    }

    private void refuseSideDoors(boolean limited) {
        if (statement.model().names().calls().stream()
                        .anyMatch(call -> statement.engine().measuresSize(call.name()))
                && (ruled.rules.hasSession() || ruled.rules.filters(caller))) {
            throw refusal("Sizes are not available, as they include rows that are not this caller's.");
        }
        if (!limited) {
            return;
        }
        if (!statement.request().explain().isEmpty()) {
            throw refusal("Plans are not available, as they tell of rows and values that are not this caller's.");
        }
        if (statement.targets().stream().anyMatch(table -> table.origin() == Table.Origin.SYSTEM)) {
            throw refusal("The database's own tables cannot be written to here.");
        }
        filters.values.refusePlaceholders(sql);
    }

    /** An upsert's condition is tested on the row in its way before any policy is. */
    private void refuseConditionBeforePolicy(SqlWrite write, Table table) {
        if (write instanceof SqlWrite.Insert insert
                && insert.conflict()
                        .flatMap(SqlWrite.Conflict::where)
                        .flatMap(SqlWrite.Where::condition)
                        .isPresent()
                && ruled.source.hasRowSecurity(table)) {
            throw refusal(
                    "\"" + table.name()
                            + "\" has row security, so an upsert's DO UPDATE cannot have a WHERE. Put the condition into a CASE in each value.");
        }
    }

    /** Puts a query of the caller's rows and values in the table's place. */
    private void narrow(TableReference reference, Table table, Lazy<Boolean> needsBarrier) {
        SqlDialect dialect = sql.dialect();
        TableClause clause = new TableClause(sql, reference);
        if (dialect.has(Feature.SAMPLES_NEED_A_TABLE) && clause.isSampled()) {
            throw refusal(
                    "TABLESAMPLE is not available on \"" + table.name() + "\". Use ORDER BY random() with a LIMIT.");
        }
        Map<String, RuledTables.Rule> own = masksOf(table);
        boolean filtered = filters.filters(table);
        SqlToken labelToken = filtered
                ? filters.labelToken(table)
                : ruled.sql(own.values().iterator().next()).label();
        String label = dialect.quote(labelToken.text());
        // A mask may pass some stored values on, and with them those that it hides.
        UnaryOperator<String> apart = ruled.filterRules()
                .valueCopy()
                .filter(copy -> !filtered && needsBarrier.get())
                .orElse(UnaryOperator.identity());
        String items = StatementRewrite.offered(statement.access(), table, sql.tokens()).stream()
                .map(column -> {
                    String name = dialect.quote(column.name());
                    RuledTables.Rule mask = own.get(column.name());
                    return (mask == null
                                    ? label + "." + name
                                    : apart.apply(ruled.sql(mask).shown(column, labelToken, "")))
                            + " AS " + name;
                })
                .collect(Collectors.joining(", "));
        String query = "SELECT " + items + " FROM " + clause.withQualifiers(ruled.catalog.qualify(table)) + " " + label;
        if (filtered && needsBarrier.get()) {
            List<String> conditions = new ArrayList<>(List.of(filters.condition(table)));
            // The agent's conditions must not choose the rows of a mask's window.
            conditions.addAll(safe.on(
                    reference, column -> own.values().stream().map(ruled::sql).allMatch(RuleSql::isRowWise)));
            query = ruled.filterRules().barrier(query, String.join(" AND ", conditions));
        } else if (filtered) {
            query += " WHERE " + filters.condition(table);
        }
        rewrite.replace(reference, table, clause.replacedBy(query));
        KeyGrouping.of(statement, reference, table).ifPresent(grouping -> grouping.widen(rewrite.edits, own.keySet()));
    }

    private Map<String, RuledTables.Rule> masksOf(Table table) {
        return masks.computeIfAbsent(table, unused -> ruled.masks(table, caller));
    }
}
