package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.ColumnNames;
import dev.tollgate.sql.internal.guard.ColumnUse;
import dev.tollgate.sql.internal.guard.StatementRewrite;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TextEdits;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Lets a write set its target's masked columns and return them masked, but never read what they store. */
final class MaskedWrite {
    private final BoundStatement statement;
    private final SqlText sql;
    private final RuledTables ruled;
    private final TextEdits edits;
    private final List<String> warnings = new ArrayList<>();
    private final Set<String> set = new LinkedHashSet<>();
    private final Set<String> guarded = new LinkedHashSet<>();
    private final Set<String> unchangeable = new LinkedHashSet<>();

    MaskedWrite(BoundStatement statement, RuledTables ruled, TextEdits edits) {
        this.statement = statement;
        this.sql = statement.sql();
        this.ruled = ruled;
        this.edits = edits;
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    CallerStatement.MaskedColumns columns() {
        return new CallerStatement.MaskedColumns(List.copyOf(set), List.copyOf(guarded));
    }

    /** @throws ToolException if the write may read a stored value */
    void protect(SqlWrite write, TableReference target, Table table, Map<String, RuledTables.Rule> masks) {
        if (masks.isEmpty()) {
            return;
        }
        MaskedTarget own = new MaskedTarget(statement, ruled, target, table, masks);
        ColumnUse use = new ColumnUse(
                statement,
                target,
                table,
                own.hidden(),
                name -> ruled.masks(table).stream()
                        .filter(masks::containsValue)
                        .anyMatch(mask -> mask.entry().pattern().fromEnd(0).matches(name)));
        boolean alone = write.block().from().sources().size() == 1
                && statement.model().writes().size() == 1
                && !target.renamesColumns();
        if (write instanceof SqlWrite.Insert insert) {
            exemptNewRows(insert, own, use);
        }
        List<SqlExpression.Name> assigned = write.assignedNames();
        if (alone || assigned.size() == 1) {
            // A masked column that is set in part, or by a name that a save would not know, stays a read and is
            // refused.
            assigned.stream()
                    .filter(name -> own.column(name).isPresent() || !own.touchesMasked(name))
                    .forEach(name -> use.exempt(name.range()));
        }
        assigned.forEach(name -> own.column(name).ifPresent(column -> set.add(column.name())));
        if (alone) {

            // On some engines a CTE sees the row of the place where it is used.
            if (write instanceof SqlWrite.Insert
                    && write.assignments().isEmpty()
                    && write.block().items().isEmpty()) {
                write.with().forEach(cte -> use.exempt(cte.range()));
            }

            write.block().items().forEach(item -> maskReturned(item, own, use));
            MaskedSave save = new MaskedSave(write, own, edits);
            save.rewrite();
            warnings.addAll(save.warnings());
            unchangeable.addAll(save.unchangeable());
            guarded.addAll(save.guarded());
        }
        if (write instanceof SqlWrite.Insert insert) {
            refuseTellingCount(insert, own);
        }
        use.requireNoneRead(
                column -> CallerRewrite.refusal(
                        "Column \"" + column + "\" of \"" + table.name()
                                + "\" is masked, so a write can only set it as a whole, or return it. Look the rows up first, then write by key."));
        if (!write.namesItsColumns()
                && !(write instanceof SqlWrite.Insert insert && insert.resolution() != SqlWrite.Resolution.REPLACE)) {
            throw CallerRewrite.refusal("Some columns of \"" + table.name()
                    + "\" are masked, so a write to it must name each" + " column that it sets, without OR REPLACE.");
        }
    }

    /**
     * Where an upsert counts a changed row twice, the count tells whether a guess was the stored value. Listed rows are
     * counted once, unless a trigger's own writes blur the count.
     */
    private void refuseTellingCount(SqlWrite.Insert insert, MaskedTarget target) {
        boolean mayChange = insert.assignedNames().stream()
                .flatMap(name -> target.column(name).stream())
                .anyMatch(column -> !unchangeable.contains(column.name()));
        if (!mayChange || !ruled.filterRules().countsChangedRowsTwice()) {
            return;
        } else if (!(insert.rows() instanceof SqlWrite.Rows.Listed)
                || statement.model().scopes().size() > 1) {
            throw CallerRewrite.refusal(
                    "On this database, an upsert that sets a masked column must list its rows in VALUES, without a query.");
        } else if (ruled.hasTriggers(target.table())) {
            throw CallerRewrite.refusal(
                    "On this database, an upsert cannot change a masked column of a table with triggers. Send an UPDATE.");
        }
    }

    /** The rows of an INSERT cannot see the stored ones, and are the caller's own words. */
    private void exemptNewRows(SqlWrite.Insert insert, MaskedTarget target, ColumnUse use) {
        insert.columns().forEach(name -> use.exempt(name.range()));
        if (insert.rows() instanceof SqlWrite.Rows.Listed listed) {
            listed.rows().forEach(row -> row.forEach(value -> use.exempt(value.range())));
        } else if (insert.rows() instanceof SqlWrite.Rows.Selected selected) {
            use.exempt(selected.range());
        }
        Set<Table.Column> assigned = new HashSet<>();
        for (SqlWrite.Assignment assignment : insert.assignments()) {
            assignment.values().stream()
                    .flatMap(value -> value.expression().all().stream())
                    .filter(value -> isIncoming(value, insert, target.reference()))
                    .filter(value -> assigned.stream()
                            .noneMatch(column -> ColumnNames.mentions(
                                    sql.tokens()
                                            .subList(
                                                    value.range().first(),
                                                    value.range().last() + 1),
                                    column.name())))
                    .forEach(value -> use.exempt(value.range()));
            // Once a column is assigned, MariaDB may give its stored value for the new row's.
            if (ruled.filterRules().assignsInOrder()) {
                assignment.columns().forEach(name -> target.column(name).ifPresent(assigned::add));
            }
        }
    }

    /** Whether a value is a column of the row that was to be inserted. */
    private boolean isIncoming(SqlExpression value, SqlWrite.Insert insert, TableReference target) {
        String incoming = insert.conflict().map(SqlWrite.Conflict::incoming).orElse(null);
        if (incoming == null
                || incoming.equalsIgnoreCase(target.label())
                || incoming.equalsIgnoreCase(sql.at(target.last()).text())) {
            return false;
        }
        if (value instanceof SqlExpression.Call call) {
            return sql.dialect().has(Feature.VALUES_FUNCTION)
                    && sql.at(call.range().first()).is("values")
                    && call.parts().size() == 1
                    && call.parts().get(0) instanceof SqlExpression.Name;
        }
        return value instanceof SqlExpression.Name name
                && name.qualifier() == name.first()
                && sql.dialect().key(sql.at(name.first())).equals(incoming);
    }

    private TokenRange withBrackets(TokenRange range) {
        return !range.isEmpty()
                        && sql.at(range.first() - 1).is("(")
                        && sql.at(range.last() + 1).is(")")
                ? withBrackets(new TokenRange(range.first() - 1, range.last() + 1))
                : range;
    }

    private void maskReturned(SelectBlock.Item item, MaskedTarget target, ColumnUse use) {
        SqlDialect dialect = sql.dialect();
        TokenRange range = withBrackets(item.value().range());
        if (item.value() instanceof SqlExpression.Star star
                && !range.isEmpty()
                && (star.qualifier().isEmpty()
                        || star.qualifier().equals(target.reference().label()))) {
            String columns = StatementRewrite.offered(statement.access(), target.table(), List.of()).stream()
                    .map(column -> (target.hidden().contains(column) ? target.shown(column, "") + " AS " : "")
                            + dialect.quote(column.name()))
                    .collect(Collectors.joining(", "));
            edits.add(new Edit(range.first(), range.last(), " " + columns + " "));
            use.exempt(range);
        } else if (item.value() instanceof SqlExpression.Name name) {
            target.column(name).ifPresent(column -> {
                String alias = item.alias().isEmpty() ? " AS " + dialect.quote(column.name()) : "";
                edits.add(new Edit(range.first(), range.last(), " " + target.shown(column, "") + alias + " "));
                use.exempt(range);
            });
        }
    }
}
