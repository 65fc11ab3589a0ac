package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.statement.CteScope;
import dev.tollgate.sql.internal.statement.FromClause;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Use;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.statement.create.table.Index;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.insert.InsertConflictAction;
import net.sf.jsqlparser.statement.insert.InsertConflictTarget;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.Values;
import org.jspecify.annotations.Nullable;

/** Turns the library's INSERT into the model's. */
final class InsertReader {
    private final SqlText sql;
    private final TreePlaces places;
    private final FoundNames found;
    private final QueryReader queries;
    private final ExpressionReader expressions;
    private final ChangeReader changes;
    private final SqlWrite.Resolution resolution;

    InsertReader(
            SqlText sql,
            TreePlaces places,
            FoundNames found,
            QueryReader queries,
            ChangeReader changes,
            SqlWrite.Resolution resolution) {
        this.sql = sql;
        this.places = places;
        this.found = found;
        this.queries = queries;
        this.expressions = queries.expressions;
        this.changes = changes;
        this.resolution = resolution;
    }

    SqlWrite insert(Insert insert, CteScope outer) {
        Alias alias = insert.getTable().getAlias();
        // Engines take a bare word here for syntax, and a bracket after it for something other than columns.
        if (alias != null && !alias.isUseAs()) {
            throw SqlParser.unreadable(sql, places.token(alias.getName()));
        }
        QueryReader.With with = queries.with(insert.getWithItemsList(), outer);
        CteScope scope = with.scope();
        TableReference target = found.table(insert.getTable(), CteScope.EMPTY, Use.WRITE);
        List<SqlExpression.Name> columns = new ArrayList<>();
        QueryReader.orNone(insert.getColumns()).forEach(column -> columns.add(expressions.name(column)));
        SqlWrite.Rows rows;
        if (insert.getSelect() != null) {
            rows = rows(insert.getSelect(), scope);
        } else {
            List<SqlWrite.Clause> row = new ArrayList<>();
            for (SqlWrite.Assignment assignment : changes.assignments(insert.getSetUpdateSets(), scope)) {
                columns.addAll(assignment.columns());
                row.addAll(assignment.values());
            }
            rows = new SqlWrite.Rows.Listed(List.of(row));
        }
        List<SqlExpression> others = new ArrayList<>(conflictKeys(insert.getConflictTarget(), scope));
        if (rows instanceof SqlWrite.Rows.Listed listed) {
            listed.rows().forEach(row -> row.forEach(value -> others.add(value.expression())));
        }
        Optional<SqlWrite.Conflict> conflict = conflict(insert, scope);
        conflict.ifPresent(clause -> {
            others.addAll(ChangeReader.values(clause.assignments()));
            clause.where().flatMap(SqlWrite.Where::condition).ifPresent(where -> others.add(where.expression()));
        });
        SelectBlock block = SelectBlock.of(
                queries.items(insert.getReturningClause(), scope), FromClause.of(target), Optional.empty(), others);
        return new SqlWrite.Insert(with.ctes(), target, columns, rows, conflict, resolution, block);
    }

    private SqlWrite.Rows rows(Select select, CteScope scope) {
        if (select instanceof Values values
                && values.getWithItemsList() == null
                && values.getOrderByElements() == null
                && values.getLimit() == null) {
            ExpressionList<?> listed = values.getExpressions();
            // The library gives a single row as the list itself.
            List<?> rows = listed instanceof ParenthesedExpressionList ? List.of(listed) : listed;
            List<List<?>> cells = new ArrayList<>();
            for (Object row : rows) {
                if (row instanceof ParenthesedExpressionList<?> bracket) {
                    cells.add(bracket);
                } else if (row instanceof net.sf.jsqlparser.expression.Function call
                        && sql.at(places.core(call).first()).is("row")
                        && call.getParameters() != null) {
                    cells.add(call.getParameters());
                }
            }
            if (cells.size() == rows.size()) {
                return new SqlWrite.Rows.Listed(cells.stream()
                        .map(row -> row.stream()
                                .map(cell -> expressions.clause(cell, scope))
                                .toList())
                        .toList());
            }
        }
        return new SqlWrite.Rows.Selected(queries.query(select, scope), places.whole(select, select));
    }

    private List<SqlExpression> conflictKeys(@Nullable InsertConflictTarget target, CteScope scope) {
        List<Object> keys = new ArrayList<>();
        if (target != null) {
            QueryReader.orNone(target.getIndexElements()).stream()
                    .filter(Index.ColumnParams::isExpression)
                    .forEach(key -> keys.add(key.getExpression()));
            Stream.ofNullable(target.getWhereExpression()).forEach(keys::add);
        }
        return expressions.readAll(keys, scope);
    }

    private Optional<SqlWrite.Conflict> conflict(Insert insert, CteScope scope) {
        InsertConflictAction action = insert.getConflictAction();
        if (action != null && insert.getDuplicateAction() != null) {
            throw ParseTreeNodes.unknown("two conflict clauses");
        } else if (action != null) {
            List<SqlWrite.Assignment> assignments = changes.assignments(action.getUpdateSets(), scope);
            Optional<SqlWrite.Where> where = assignments.isEmpty()
                    ? Optional.empty()
                    : Optional.of(
                            changes.where(action.getWhereExpression(), changes.end(action.getUpdateSets()), scope));
            InsertConflictTarget target = insert.getConflictTarget();
            return Optional.of(new SqlWrite.Conflict(
                    target != null && target.getConstraintName() != null,
                    assignments,
                    where,
                    sql.dialect().key("excluded", false)));
        } else if (insert.getDuplicateAction() != null) {
            Alias row = insert.getSelect() instanceof Values values && values.getAlias() != null
                    ? values.getAlias()
                    : insert.getRowAlias();
            return Optional.of(new SqlWrite.Conflict(
                    false,
                    changes.assignments(insert.getDuplicateAction().getUpdateSets(), scope),
                    Optional.empty(),
                    found.label(row)));
        }
        return Optional.empty();
    }
}
