package dev.tollgate.sql.internal.parser;

import static dev.tollgate.sql.internal.parser.QueryReader.orNone;

import dev.tollgate.sql.internal.statement.CteScope;
import dev.tollgate.sql.internal.statement.FromClause;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TableClause;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Use;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.merge.Merge;
import net.sf.jsqlparser.statement.merge.MergeDelete;
import net.sf.jsqlparser.statement.merge.MergeInsert;
import net.sf.jsqlparser.statement.merge.MergeOperation;
import net.sf.jsqlparser.statement.merge.MergeSide;
import net.sf.jsqlparser.statement.merge.MergeUpdate;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.Limit;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.update.Update;
import net.sf.jsqlparser.statement.update.UpdateSet;
import org.jspecify.annotations.Nullable;

/** Turns the library's UPDATE, DELETE and MERGE into the model's. */
final class ChangeReader {
    private final SqlText sql;
    private final TreePlaces places;
    private final FoundNames found;
    private final QueryReader queries;
    private final ExpressionReader expressions;
    private final SqlWrite.Resolution resolution;

    ChangeReader(
            SqlText sql, TreePlaces places, FoundNames found, QueryReader queries, SqlWrite.Resolution resolution) {
        this.sql = sql;
        this.places = places;
        this.found = found;
        this.queries = queries;
        this.expressions = queries.expressions;
        this.resolution = resolution;
    }

    SqlWrite update(Update update, CteScope outer) {
        QueryReader.With with = queries.with(update.getWithItemsList(), outer);
        CteScope scope = with.scope();
        List<SqlWrite.Assignment> assignments = assignments(update.getUpdateSets(), scope);
        Set<String> owners = assignments.stream()
                .flatMap(assignment -> assignment.columns().stream())
                .map(column -> column.isQualified() ? sql.at(column.qualifier()).lowerText() : "")
                .collect(Collectors.toSet());
        TableReference first = found.table(update.getTable(), CteScope.EMPTY, Use.WRITE);
        // Any other table of the join is only read, and the engine refuses to change a subquery that stands in for it.
        Function<Table, Use> uses =
                table -> owners.contains("") || owners.contains(label(table)) ? Use.WRITE : Use.READ;
        FromClause from = FromClause.joining(List.of(
                FromClause.of(first),
                queries.from(null, update.getStartJoins(), uses, scope),
                queries.from(update.getFromItem(), update.getJoins(), table -> Use.READ, scope)));
        TokenRange others =
                update.getFromItem() == null ? TokenRange.NONE : range(update.getFromItem(), update.getJoins());
        SqlWrite.Where where = where(update.getWhere(), Math.max(others.last(), end(update.getUpdateSets())), scope);
        List<SqlExpression> values = values(assignments);
        values.addAll(queries.sortKeys(update.getOrderByElements(), scope));
        values.addAll(queries.limit(update.getLimit(), scope));
        return new SqlWrite.Change(
                with.ctes(),
                targets(from),
                range(first, update.getStartJoins()),
                !orNone(update.getStartJoins()).isEmpty(),
                others,
                assignments,
                where,
                tail(update.getOrderByElements(), update.getLimit()),
                resolution,
                SelectBlock.of(queries.items(update.getReturningClause(), scope), from, condition(where), values));
    }

    SqlWrite delete(Delete delete, CteScope outer) {
        if (delete.getTable() == null) {
            throw SqlParser.unreadable(sql, sql.size());
        }
        QueryReader.With with = queries.with(delete.getWithItemsList(), outer);
        CteScope scope = with.scope();
        boolean multiple = sql.dialect().has(Feature.MULTI_TABLE_WRITES);
        // The names before FROM only repeat those of the join.
        Set<String> listed = Stream.concat(orNone(delete.getTables()).stream(), Stream.of(delete.getTable()))
                .map(table -> sql.at(found.declare(table.getName())).lowerText())
                .collect(Collectors.toSet());
        Function<Table, Use> uses = table -> multiple && listed.contains(label(table)) ? Use.WRITE : Use.READ;
        TableReference first = found.table(delete.getTable(), CteScope.EMPTY, Use.WRITE);
        List<FromClause> parts =
                new ArrayList<>(List.of(FromClause.of(first), queries.from(null, delete.getJoins(), uses, scope)));
        List<FromItem> using = orNone(delete.getUsingFromItemList());
        using.forEach(item -> parts.add(queries.from(item, null, uses, scope)));
        FromClause from = FromClause.joining(parts);
        TokenRange tables = range(first, delete.getJoins());
        TokenRange usingRange =
                using.isEmpty() ? TokenRange.NONE : places.whole(using.get(0), using.get(using.size() - 1));
        SqlWrite.Where where = where(delete.getWhere(), Math.max(tables.last(), usingRange.last()), scope);
        List<SqlExpression> values = queries.sortKeys(delete.getOrderByElements(), scope);
        values.addAll(queries.limit(delete.getLimit(), scope));
        boolean joinFollowsUsing = multiple && !using.isEmpty();
        return new SqlWrite.Change(
                with.ctes(),
                targets(from),
                joinFollowsUsing ? usingRange : tables,
                joinFollowsUsing
                        || (!multiple && !orNone(delete.getTables()).isEmpty())
                        || !orNone(delete.getJoins()).isEmpty(),
                joinFollowsUsing ? TokenRange.NONE : usingRange,
                List.of(),
                where,
                tail(delete.getOrderByElements(), delete.getLimit()),
                resolution,
                SelectBlock.of(queries.items(delete.getReturningClause(), scope), from, condition(where), values));
    }

    SqlWrite merge(Merge merge, CteScope outer) {
        QueryReader.With with = queries.with(merge.getWithItemsList(), outer);
        CteScope scope = with.scope();
        TableReference target = found.table(merge.getTable(), CteScope.EMPTY, Use.WRITE);
        FromClause source = queries.from(merge.getFromItem(), null, table -> Use.READ, scope);
        SqlWrite.Clause on = expressions.clause(merge.getOnCondition(), scope);
        List<SqlWrite.Assignment> assignments = new ArrayList<>();
        List<Object> others = new ArrayList<>();
        boolean named = true;
        boolean bySource = false;
        for (MergeOperation action : merge.getOperations()) {
            if (action instanceof MergeInsert insert) {
                named &= !orNone(insert.getColumns()).isEmpty();
                others.addAll(orNone(insert.getValues()));
                others.add(insert.getAndPredicate());
            } else if (action instanceof MergeUpdate update) {
                named &= !orNone(update.getUpdateSets()).isEmpty();
                bySource |= update.getSide() == MergeSide.SOURCE;
                assignments.addAll(assignments(update.getUpdateSets(), scope));
                others.add(update.getAndPredicate());
            } else {
                bySource |= ((MergeDelete) action).getSide() == MergeSide.SOURCE;
                others.add(((MergeDelete) action).getAndPredicate());
            }
        }
        others.removeIf(Objects::isNull);
        List<SqlExpression> values = values(assignments);
        values.addAll(expressions.readAll(others, scope));
        values.add(on.expression());
        SelectBlock block = SelectBlock.of(
                queries.items(merge.getReturningClause(), scope),
                FromClause.joining(List.of(FromClause.of(target), source)),
                Optional.empty(),
                values);
        return new SqlWrite.Merge(
                with.ctes(),
                target,
                range(target, null),
                range(merge.getFromItem(), null),
                on.range(),
                bySource,
                assignments,
                named,
                block);
    }

    List<SqlWrite.Assignment> assignments(@Nullable List<UpdateSet> sets, CteScope scope) {
        return orNone(sets).stream()
                .map(set -> new SqlWrite.Assignment(
                        set.getColumns().stream().map(expressions::name).toList(),
                        set.getValues().stream()
                                .map(value -> expressions.clause(value, scope))
                                .toList()))
                .toList();
    }

    /** The last token of a list of assignments. */
    int end(List<UpdateSet> sets) {
        List<?> values = sets.get(sets.size() - 1).getValues();
        int last = expressions.range(values.get(values.size() - 1)).last();
        return values instanceof ParenthesedExpressionList ? last + 1 : last;
    }

    /** @param after the last token before the clause, which the condition's own place must agree with */
    SqlWrite.Where where(@Nullable Object condition, int after, CteScope scope) {
        Optional<SqlWrite.Clause> clause = Optional.ofNullable(condition).map(node -> expressions.clause(node, scope));
        if (clause.isPresent()
                && (!sql.at(after + 1).is("where") || clause.get().range().first() != after + 2)) {
            throw SqlParser.unreadable(sql, after);
        }
        return new SqlWrite.Where(clause, after);
    }

    static List<SqlExpression> values(List<SqlWrite.Assignment> assignments) {
        List<SqlExpression> values = new ArrayList<>();
        assignments.forEach(assignment -> assignment.values().forEach(value -> values.add(value.expression())));
        return values;
    }

    private static Optional<SqlExpression> condition(SqlWrite.Where where) {
        return where.condition().map(SqlWrite.Clause::expression);
    }

    private static List<TableReference> targets(FromClause from) {
        return from.sources().stream()
                .flatMap(source -> source instanceof TableReference table && table.use() == Use.WRITE
                        ? Stream.of(table)
                        : Stream.empty())
                .toList();
    }

    private TokenRange tail(@Nullable List<OrderByElement> keys, @Nullable Limit limit) {
        TokenRange limited = limit == null ? TokenRange.NONE : places.whole(limit, limit);
        if (keys == null || keys.isEmpty()) {
            return limited;
        }
        int last = expressions.range(keys.get(keys.size() - 1).getExpression()).last();
        return new TokenRange(
                expressions.range(keys.get(0).getExpression()).first() - 2, Math.max(last, limited.last()));
    }

    private TokenRange range(TableReference first, @Nullable List<Join> joins) {
        TableClause clause = new TableClause(sql, first);
        Object last = joins == null || joins.isEmpty() ? null : joins.get(joins.size() - 1);
        return new TokenRange(
                clause.before() + 1,
                last == null ? clause.endOfHints() : places.whole(last, last).last());
    }

    private TokenRange range(FromItem first, @Nullable List<Join> joins) {
        return places.whole(first, joins == null || joins.isEmpty() ? first : joins.get(joins.size() - 1));
    }

    private String label(Table table) {
        return sql.at(places.token(
                        table.getAlias() == null
                                ? table.getName()
                                : table.getAlias().getName()))
                .lowerText();
    }
}
