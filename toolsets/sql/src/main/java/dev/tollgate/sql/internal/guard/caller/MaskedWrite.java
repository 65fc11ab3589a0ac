package dev.tollgate.sql.internal.guard.caller;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.ColumnUse;
import dev.tollgate.sql.internal.guard.FilterRules;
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
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lets a write set its target's masked columns and return them masked, but never read what they store. */
final class MaskedWrite {
    private final BoundStatement statement;
    private final SqlText sql;
    private final RuledTables ruled;
    private final TextEdits edits;
    private final Set<String> warnings = new LinkedHashSet<>();

    MaskedWrite(BoundStatement statement, RuledTables ruled, TextEdits edits) {
        this.statement = statement;
        this.sql = statement.sql();
        this.ruled = ruled;
        this.edits = edits;
    }

    /** What the caller gets in a column's place, where its table has this label. */
    static String value(
            RuledTables ruled, RuledTables.Rule mask, Table.Column column, SqlToken label, String qualifier) {
        RuleSql sql = ruled.sql(mask);
        return sql.isNull()
                ? ruled.filterRules().typedNull(column, ruled.catalog.dialect().quote(column.name()))
                : sql.text(new RuleSql.Place(label, qualifier, table -> Optional.empty()), (text, token) -> "");
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** @throws ToolException if the write may read a stored value */
    void protect(SqlWrite write, TableReference target, Table table, Map<String, RuledTables.Rule> masks) {
        if (masks.isEmpty()) {
            return;
        }
        List<Table.Column> hidden = ruled.catalog.columns(table).stream()
                .filter(column -> masks.containsKey(column.name()))
                .toList();
        ColumnUse use = new ColumnUse(
                statement,
                target,
                table,
                hidden,
                name -> ruled.masks(table).stream()
                        .filter(masks::containsValue)
                        .anyMatch(mask -> mask.entry().pattern().fromEnd(0).matches(name)));
        boolean alone = write.block().from().sources().size() == 1
                && statement.model().writes().size() == 1
                && !target.renamesColumns();
        if (write instanceof SqlWrite.Insert insert) {
            exemptNewRows(insert, target, use);
            refuseTellingCount(insert, hidden);
        }
        if (alone) {
            Target own = new Target(target, table, sql.at(target.labelToken(sql)), hidden, masks);
            // On some engines a CTE sees the row of the place where it is used.
            if (write instanceof SqlWrite.Insert
                    && write.assignments().isEmpty()
                    && write.block().items().isEmpty()) {
                write.with().forEach(cte -> use.exempt(cte.range()));
            }
            write.assignments().stream()
                    .flatMap(assignment -> assignment.columns().stream())
                    .filter(name -> !sql.at(name.last() + 1).is("["))
                    .forEach(name -> use.exempt(name.range()));
            write.block().items().forEach(item -> maskReturned(item, own, use));
            keepUnchanged(write, own);
        }
        use.requireNoneRead();
        if (!write.namesItsColumns()
                && !(write instanceof SqlWrite.Insert insert && insert.resolution() != SqlWrite.Resolution.REPLACE)) {
            throw CallerRewrite.refusal("Some columns of \"" + table.name()
                    + "\" are masked, so a write to it must name each" + " column that it sets, without OR REPLACE.");
        }
    }

    private record Target(
            TableReference reference,
            Table table,
            SqlToken label,
            List<Table.Column> hidden,
            Map<String, RuledTables.Rule> masks) {}

    /** Where an upsert counts a changed row twice, the count tells whether a guess was the stored value. Listed rows are counted once. */
    private void refuseTellingCount(SqlWrite.Insert insert, List<Table.Column> hidden) {
        boolean listed = insert.rows() instanceof SqlWrite.Rows.Listed
                && statement.model().scopes().size() == 1;
        boolean setsHidden = insert.assignments().stream()
                .flatMap(assignment -> assignment.columns().stream())
                .anyMatch(name ->
                        hidden.stream().anyMatch(column -> sql.dialect().names(sql.at(name.last()), column.name())));
        if (setsHidden && !listed && ruled.filterRules().countsChangedRowsTwice()) {
            throw CallerRewrite.refusal(
                    "On this database, an upsert that sets a masked column must list its rows in VALUES, without a query.");
        }
    }

    /** The rows of an INSERT cannot see the stored ones, and are the caller's own words. */
    private void exemptNewRows(SqlWrite.Insert insert, TableReference target, ColumnUse use) {
        insert.columns().forEach(name -> use.exempt(name.range()));
        if (insert.rows() instanceof SqlWrite.Rows.Listed listed) {
            listed.rows().forEach(row -> row.forEach(value -> use.exempt(value.range())));
        } else if (insert.rows() instanceof SqlWrite.Rows.Selected selected) {
            use.exempt(selected.range());
        }
        insert.assignments().stream()
                .flatMap(assignment -> assignment.values().stream())
                .flatMap(value -> value.expression().all().stream())
                .filter(value -> isIncoming(value, insert, target))
                .forEach(value -> use.exempt(value.range()));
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

    private void maskReturned(SelectBlock.Item item, Target target, ColumnUse use) {
        SqlDialect dialect = sql.dialect();
        TokenRange range = item.value().range();
        if (item.value() instanceof SqlExpression.Star star
                && !range.isEmpty()
                && (star.qualifier().isEmpty()
                        || star.qualifier().equals(target.reference().label()))) {
            String columns = StatementRewrite.offered(statement.access(), target.table(), List.of()).stream()
                    .map(column -> (target.hidden().contains(column) ? value(target, column, "") + " AS " : "")
                            + dialect.quote(column.name()))
                    .collect(Collectors.joining(", "));
            edits.add(new Edit(range.first(), range.last(), " " + columns + " "));
            use.exempt(range);
        } else if (item.value() instanceof SqlExpression.Name name) {
            column(name, target).ifPresent(column -> {
                String alias = item.alias().isEmpty() ? " AS " + dialect.quote(column.name()) : "";
                edits.add(new Edit(range.first(), range.last(), " " + value(target, column, "") + alias + " "));
                use.exempt(range);
            });
        }
    }

    /** An application that saves a whole row writes back what it read, which would put the mask in the value's place. */
    private void keepUnchanged(SqlWrite write, Target target) {
        boolean saves = write.assignments().stream()
                .flatMap(assignment -> assignment.columns().stream())
                .anyMatch(name -> column(name, target).isEmpty());
        List<SqlExpression.Name> earlier = new ArrayList<>();
        for (SqlWrite.Assignment assignment : saves ? write.assignments() : List.<SqlWrite.Assignment>of()) {
            boolean paired = assignment.values().size() == assignment.columns().size();
            if (!paired
                    && assignment.columns().stream()
                            .anyMatch(name -> column(name, target).isPresent())) {
                throw CallerRewrite.refusal(
                        "A masked column cannot be set from a subquery of several columns. Give it a value of its own.");
            }
            for (int i = 0; paired && i < assignment.columns().size(); i++) {
                SqlWrite.Clause value = assignment.values().get(i);
                SqlExpression.Name name = assignment.columns().get(i);
                if (!(value.expression() instanceof SqlExpression.Default)
                        && !sql.at(name.last() + 1).is("[")) {
                    column(name, target).ifPresent(column -> keepUnchanged(target, column, value, earlier));
                }
            }
            earlier.addAll(assignment.columns());
        }
    }

    private void keepUnchanged(
            Target target, Table.Column column, SqlWrite.Clause value, List<SqlExpression.Name> earlier) {
        FilterRules engine = ruled.filterRules();
        RuleSql mask = ruled.sql(requireNonNull(target.masks().get(column.name())));
        for (SqlExpression.Name name : engine.assignsInOrder() ? earlier : List.<SqlExpression.Name>of()) {
            String other = sql.at(name.last()).text();
            if (mask.mentions(other)) {
                throw CallerRewrite.refusal("The mask of \"" + column.name() + "\" depends on \"" + other
                        + "\", so this database cannot tell whether it was written back. Set \"" + column.name()
                        + "\" first, or leave it out.");
            }
        }
        String qualifier = OwnRowsWrite.qualifier(statement, target.reference(), target.table());
        String stored = qualifier + "." + sql.dialect().quote(column.name());
        String written = "(" + edits.text(value.range()) + ")";
        String same = mask.isNull()
                ? written + " IS NULL"
                : sameAsShown(target, column, mask, value(target, column, qualifier), written);
        FilterRules.Conversion carrier = engine.carrier(column);
        edits.surround(
                value.range(),
                "CASE WHEN " + same + " THEN " + carrier.of(stored) + " ELSE " + carrier.opening(),
                carrier.closing() + " END");
        warnings.add("\"" + column.name()
                + "\" is masked. Where its new value is just what the mask shows, the stored value was kept.");
    }

    /** Whether a mask's output converts to the column's type is known only by trying, which the stored values stand in for. */
    private String sameAsShown(Target target, Table.Column column, RuleSql mask, String shown, String written) {
        FilterRules engine = ruled.filterRules();
        List<String> tests = engine.storesAlike(shown, mask.type(), written, column);
        List<String> trials = engine.storesAlike(
                value(ruled, requireNonNull(target.masks().get(column.name())), column, mask.label(), ""),
                mask.type(),
                sql.dialect().quote(column.name()),
                column);
        String from = ruled.catalog.qualify(target.table()) + " "
                + sql.dialect().quote(mask.label().text());
        return IntStream.range(0, tests.size())
                .filter(i -> i == 0
                        || ruled.works("SELECT count(alike) FROM (SELECT " + trials.get(i) + " AS alike FROM " + from
                                + " LIMIT 100) tried"))
                .mapToObj(tests::get)
                .collect(Collectors.joining(" OR "));
    }

    private Optional<Table.Column> column(SqlExpression.Name name, Target target) {
        boolean own = !name.isQualified()
                || (name.qualifier() == name.first()
                        && sql.dialect()
                                .key(sql.at(name.first()))
                                .equals(target.reference().label()));
        return target.hidden().stream()
                .filter(column -> own && !statement.access().denies(target.table(), column.name()))
                .filter(column -> sql.dialect().names(sql.at(name.last()), column.name()))
                .findFirst();
    }

    private String value(Target target, Table.Column column, String qualifier) {
        return value(ruled, requireNonNull(target.masks().get(column.name())), column, target.label(), qualifier);
    }
}
