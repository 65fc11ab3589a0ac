package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TextEdits;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The first wall around a write: it rewrites the statement to act only on the caller's rows, or refuses its form. */
final class OwnRowsWrite {
    private final BoundStatement statement;
    private final SqlText sql;
    private final CallerFilters filters;
    private final FilterRules engine;
    private final SafeConditions safe;
    private final TextEdits edits;
    private CallerStatement.Upsert upsert = CallerStatement.Upsert.NONE;
    private final List<String> warnings = new ArrayList<>();

    OwnRowsWrite(BoundStatement statement, CallerFilters filters, SafeConditions safe, TextEdits edits) {
        this.statement = statement;
        this.sql = statement.sql();
        this.filters = filters;
        this.engine = filters.ruled().filterRules();
        this.safe = safe;
        this.edits = edits;
    }

    CallerStatement.Upsert upsert() {
        return upsert;
    }

    List<String> warnings() {
        return warnings;
    }

    /** @throws ToolException unless the write is the whole statement, and changes this table alone */
    void requirePlain(SqlWrite write, Table table) {
        if (table.derived()) {
            throw refusal(table, "write to the tables behind it instead.");
        }
        boolean plain = write instanceof SqlWrite.Insert insert
                ? insert.resolution() != SqlWrite.Resolution.REPLACE
                : write instanceof SqlWrite.Change change
                        && change.resolution() != SqlWrite.Resolution.REPLACE
                        && !change.joined()
                        && change.otherTables().isEmpty();
        if (!plain
                || statement.model().writes().size() > 1
                || !(statement.model().command() instanceof SqlWrite)) {
            throw refusal(
                    table,
                    "a write to it must be one INSERT, upsert, UPDATE or DELETE: no MERGE, REPLACE, join, FROM, USING or"
                            + " writing CTE. Name other tables in a subquery.");
        }
    }

    void confine(SqlWrite write, TableReference target, Table table) {
        if (target.renamesColumns()) {
            throw refusal(table, "a write cannot rename its columns.");
        }
        SqlToken label = sql.at(target.labelToken(sql));
        if (write instanceof SqlWrite.Change change) {
            boolean hasSubquery =
                    change.block().expressions().stream().anyMatch(SqlExpression.Subquery.class::isInstance);
            if (hasSubquery && !engine.filtersBeforeSubqueries() && !filters.arePlain(table)) {
                throw refusal(
                        table,
                        "on this database a write to it can have no subquery. Look the ids up first, then write by id.");
            }
            if (engine.picksRowsBy().isPresent() && change.where().condition().isPresent()) {
                pickRows(change.where().condition().get(), target, table, label);
            } else {
                restrict(change.where(), own(table, label, ""), safe.on(target, column -> true));
            }
        } else if (write instanceof SqlWrite.Insert insert
                && !insert.assignments().isEmpty()) {
            confine(insert, insert.conflict().orElseThrow(), target, table, label);
        } else {
            // The database checks new rows. This only refuses a caller who lacks a claim.
            String unused = filters.condition(table);
        }
    }

    private void confine(
            SqlWrite.Insert insert, SqlWrite.Conflict conflict, TableReference target, Table table, SqlToken label) {
        if (target.label().equalsIgnoreCase(conflict.incoming())) {
            throw refusal(table, "give it and the new row different names.");
        }
        String qualifier = qualifier(statement, target, table);
        String own = own(table, label, qualifier);
        FilterRules.ConflictGuard guard = engine.conflictGuard();
        if (guard == FilterRules.ConflictGuard.FAILING_ASSIGNMENT) {
            SqlExpression.Name first = conflict.assignments().get(0).columns().get(0);
            String column = qualifier + "."
                    + sql.dialect().quote(idleColumn(insert, table).name());
            edits.insertBefore(
                    first.first(),
                    column + " = CASE WHEN exp(CASE WHEN " + own + " THEN 0 ELSE 1000 END) > 0 THEN " + column
                            + " END,");
            upsert = new CallerStatement.Upsert(CallerStatement.Upsert.Refusal.OVERFLOW, -1);
            return;
        }
        SqlWrite.Where where =
                conflict.where().orElseThrow(() -> refusal(table, "its upsert must be written as ON CONFLICT."));
        if (guard == FilterRules.ConflictGuard.FAILING_CONDITION) {
            if (!filters.arePlain(table)) {
                throw refusal(
                        table,
                        "on this database it takes no upsert. Send an UPDATE, and an INSERT if that changed nothing.");
            }
            String otherwise = " ELSE CAST(CASE WHEN " + own + " THEN 'true' ELSE 'neither' END AS BOOLEAN) END";
            where.condition()
                    .ifPresentOrElse(
                            condition ->
                                    edits.surround(condition.range(), "CASE WHEN " + own + " THEN (", ")" + otherwise),
                            () -> edits.insertAfter(
                                    where.after(), "WHERE CASE WHEN " + own + " THEN true" + otherwise));
            upsert = new CallerStatement.Upsert(CallerStatement.Upsert.Refusal.ANY_FAILURE, -1);
            return;
        }
        restrict(where, own, List.of());
        if (insert.rows() instanceof SqlWrite.Rows.Listed listed
                && where.condition().isEmpty()
                && insert.resolution() == SqlWrite.Resolution.FAIL) {
            upsert = new CallerStatement.Upsert(
                    CallerStatement.Upsert.Refusal.SKIP, listed.rows().size());
        } else {
            warnings.add(
                    "A row whose key belongs to another caller was neither inserted nor updated, if there was one. Check rows_affected.");
        }
    }

    /** A column that can be assigned its own value. The role is most likely to have the right to one that is set anyway. */
    private Table.Column idleColumn(SqlWrite.Insert insert, Table table) {
        List<Table.Column> usable = filters.catalog().columns(table).stream()
                .filter(engine::ignoresSelfAssignment)
                .toList();
        Stream<Table.Column> assigned = insert.assignedNames().stream()
                .flatMap(name ->
                        usable.stream().filter(column -> sql.dialect().names(sql.at(name.last()), column.name())));
        // Assigning a time would stop its ON UPDATE.
        Stream<Table.Column> others = usable.stream()
                .filter(column -> ValueKind.of(column) != ValueKind.TIMESTAMP
                        && (!column.marks().contains(Table.Mark.GENERATED)
                                || column.marks().contains(Table.Mark.AUTO_INCREMENT)));
        return Stream.concat(assigned, others)
                .findFirst()
                .orElseThrow(() -> refusal(
                        table,
                        "on this database it takes no upsert. Send an UPDATE, and an INSERT if that changed nothing."));
    }

    /** What names the target alone in a conflict clause. Where that sees the tables of the INSERT's query, one may share its name. */
    static String qualifier(BoundStatement statement, TableReference target, Table table) {
        int label = target.labelToken(statement.sql());
        boolean seesQuery =
                statement.engine().filters().conflictGuard() == FilterRules.ConflictGuard.FAILING_ASSIGNMENT;
        return seesQuery && target.alias().isEmpty()
                ? statement.access().catalog().qualify(table)
                : statement.sql().source(label, label);
    }

    /** Only CASE is sure to try the agent's condition after the filter. The safe ones stand before it, to use an index. */
    private void restrict(SqlWrite.Where where, String own, List<String> safeConditions) {
        if (where.condition().isEmpty()) {
            edits.insertAfter(where.after(), "WHERE " + own);
            return;
        }
        String first = allOf(own, safeConditions);
        edits.surround(
                where.condition().get().range(), first + " AND CASE WHEN " + own + " THEN (", ") ELSE 1 = 0 END");
    }

    /** Tests the agent's condition in a query of the caller's rows, which no other row can reach. */
    private void pickRows(SqlWrite.Clause condition, TableReference target, Table table, SqlToken label) {
        String id = engine.picksRowsBy().orElseThrow();
        if (filters.catalog().columns(table).stream()
                .anyMatch(column -> column.name().equalsIgnoreCase(id))) {
            throw refusal(table, "a write to it cannot have a condition while it has a column named " + id + ".");
        }
        // A name with the schema in it would reach past the query, to the table itself.
        if (condition
                .range()
                .tokens()
                .anyMatch(i -> sql.at(i - 1).is(".")
                        && sql.at(i + 1).is(".")
                        && sql.dialect().names(sql.at(i), table.name()))) {
            throw refusal(table, "a write must name its columns without the schema.");
        }
        String name = sql.dialect().quote(label.text());
        String own = allOf(own(table, label, ""), safe.on(target, column -> true));
        String rows =
                engine.barrier("SELECT " + id + ", * FROM " + filters.catalog().qualify(table) + " " + name, own);
        edits.surround(
                condition.range(),
                own + " AND " + id + " IN (SELECT " + id + " FROM (" + rows + ") " + name + " WHERE",
                ")");
    }

    private String own(Table table, SqlToken label, String qualifier) {
        Function<Table, Optional<String>> standIns =
                other -> engine.hidesTargetFromSubqueries() && filters.shows(other, Set.of(table))
                        ? Optional.of(engine.barrier(
                                "SELECT * FROM " + filters.catalog().qualify(other), "1 = 1"))
                        : Optional.empty();
        return filters.condition(table, new RuleSql.Place(label, qualifier, standIns));
    }

    private static String allOf(String own, List<String> safeConditions) {
        return Stream.concat(Stream.of(own), safeConditions.stream()).collect(Collectors.joining(" AND "));
    }

    private static ToolException refusal(Table table, String consequence) {
        return CallerRewrite.refusal("This caller has only some rows of \"" + table.name() + "\", so " + consequence);
    }
}
