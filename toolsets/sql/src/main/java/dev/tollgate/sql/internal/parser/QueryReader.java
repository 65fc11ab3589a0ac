package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.statement.CteScope;
import dev.tollgate.sql.internal.statement.FromClause;
import dev.tollgate.sql.internal.statement.RowSource;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlCommand;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlQuery;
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
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.Limit;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.ParenthesedFromItem;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SelectItem;
import net.sf.jsqlparser.statement.select.SetOperationList;
import net.sf.jsqlparser.statement.select.TableFunction;
import net.sf.jsqlparser.statement.select.Values;
import net.sf.jsqlparser.statement.select.WithItem;
import org.jspecify.annotations.Nullable;

/** Turns the library's queries into the model's, and binds table names by scope. */
final class QueryReader {
    final ExpressionReader expressions;

    private final SqlText sql;
    private final TreePlaces places;
    private final FoundNames found;
    private final BiFunction<Object, CteScope, SqlCommand> commands;

    /** @param commands reads the body of a CTE, which may be a write */
    QueryReader(SqlText sql, TreePlaces places, FoundNames found, BiFunction<Object, CteScope, SqlCommand> commands) {
        this.sql = sql;
        this.places = places;
        this.found = found;
        this.commands = commands;
        this.expressions = new ExpressionReader(sql, places, this::query);
    }

    /** The CTEs of a WITH clause, and the scope of what follows it. */
    record With(List<SqlCommand.Cte> ctes, CteScope scope) {}

    With with(@Nullable List<WithItem<?>> items, CteScope outer) {
        if (items == null || items.isEmpty()) {
            return new With(List.of(), outer);
        }
        List<Integer> starts =
                items.stream().map(item -> found.declare(item.getAliasName())).toList();
        List<String> names =
                starts.stream().map(name -> sql.dialect().key(sql.at(name))).toList();
        boolean recursive = items.stream().anyMatch(WithItem::isRecursive);
        boolean mayRecur = recursive || sql.dialect().has(Feature.IMPLICIT_RECURSION);
        List<SqlCommand.Cte> ctes = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            Object body = items.get(i).getParenthesedStatement();
            TokenRange range = TreePlaces.hasPlace(body)
                    ? new TokenRange(starts.get(i), places.whole(body, body).last())
                    : TokenRange.NONE;
            ctes.add(new SqlCommand.Cte(
                    names.get(i), range, recursive, commands.apply(body, new CteScope(outer, names, i, mayRecur))));
        }
        return new With(ctes, new CteScope(outer, names, names.size(), mayRecur));
    }

    SqlQuery query(Select select, CteScope outer) {
        With with = with(select.getWithItemsList(), outer);
        CteScope scope = with.scope();
        List<SqlCommand.Cte> ctes = new ArrayList<>(with.ctes());
        List<SelectBlock> blocks = new ArrayList<>();
        List<SqlExpression> sortKeys = sortKeys(select.getOrderByElements(), scope);
        List<SqlExpression> limit = limit(select.getLimit(), scope);
        List<SqlExpression> others = new ArrayList<>();
        boolean limited = select.getLimit() != null;
        List<Select> operands = List.of();
        if (select instanceof PlainSelect plain) {
            blocks.add(block(plain, sortKeys, limit, scope));
        } else {
            others.addAll(sortKeys);
            others.addAll(limit);
            if (select instanceof Values values) {
                List<SelectBlock.Item> cells = expressions.readAll(values.getExpressions(), scope).stream()
                        .map(value -> new SelectBlock.Item(value, ""))
                        .toList();
                blocks.add(SelectBlock.of(cells, FromClause.NONE, Optional.empty(), List.of()));
            } else if (select instanceof SetOperationList operation) {
                operands = operation.getSelects();
            } else {
                operands = List.of(((ParenthesedSelect) select).getSelect());
            }
        }
        for (Select operand : operands) {
            SqlQuery inner = query(operand, scope);
            ctes.addAll(inner.with());
            blocks.addAll(inner.blocks());
            others.addAll(inner.others());
            limited |= inner.limited();
        }
        Select last = select instanceof SetOperationList ? operands.get(operands.size() - 1) : select;
        boolean takesLimit = last instanceof PlainSelect && select.getLimit() == null && last.getLimit() == null;
        return new SqlQuery(ctes, blocks, others, limited, count(select.getLimit()), takesLimit);
    }

    private OptionalInt count(@Nullable Limit limit) {
        TokenRange range = limit == null ? TokenRange.NONE : places.whole(limit, limit);
        return range.last() == range.first() + 1 && sql.at(range.first()).is("limit")
                ? OptionalInt.of(range.last())
                : OptionalInt.empty();
    }

    private SelectBlock block(
            PlainSelect select, List<SqlExpression> sortKeys, List<SqlExpression> limit, CteScope scope) {
        found.selects++;
        List<SqlExpression> others = new ArrayList<>(limit);
        if (select.getDistinct() != null) {
            items(select.getDistinct().getOnSelectItems(), scope).forEach(item -> sortKeys.add(item.value()));
        }
        for (net.sf.jsqlparser.expression.WindowDefinition window : orNone(select.getWindowDefinitions())) {
            found.declare(window.getWindowName());
            others.addAll(expressions.readAll(window.getPartitionBy().getPartitionExpressionList(), scope));
            others.addAll(sortKeys(window.getOrderBy().getOrderByElements(), scope));
        }
        return new SelectBlock(
                items(select.getSelectItems(), scope),
                select.getDistinct() != null,
                from(select.getFromItem(), select.getJoins(), table -> Use.READ, scope),
                Optional.ofNullable(select.getWhere()).map(where -> expressions.read(where, scope)),
                grouping(select.getGroupBy(), scope),
                Stream.of(select.getHaving(), select.getQualify())
                        .filter(Objects::nonNull)
                        .map(condition -> expressions.read(condition, scope))
                        .toList(),
                sortKeys,
                others);
    }

    private SelectBlock.Grouping grouping(@Nullable GroupByElement clause, CteScope scope) {
        if (clause == null) {
            return SelectBlock.Grouping.NONE;
        }
        List<?> keys = clause.getGroupByExpressionList();
        // The library drops a bracket that holds all the keys, which changes nothing.
        return new SelectBlock.Grouping(
                keys.isEmpty() ? -1 : expressions.range(keys.get(0)).first(), expressions.readAll(keys, scope));
    }

    List<SelectBlock.Item> items(@Nullable List<SelectItem<?>> items, CteScope scope) {
        List<SelectBlock.Item> read = new ArrayList<>();
        for (SelectItem<?> item : orNone(items)) {
            Alias alias = item.getAlias();
            boolean named = alias != null && TreePlaces.isName(alias.getName());
            String label = named ? sql.at(places.token(alias.getName())).lowerText() : "";
            SqlWrite.Clause value = expressions.clause(item.getExpression(), scope);
            // Without AS, what the library takes for a label may be the end of an expression that it does not know.
            boolean sure = alias == null || (named && alias.isUseAs() && alias.getAliasColumns() == null);
            if (named && sure) {
                found.declare(alias.getName());
            }
            boolean keepsShape = sure
                    || (named
                            && alias.getAliasColumns() == null
                            && !(value.expression() instanceof SqlExpression.Star));
            read.add(new SelectBlock.Item(
                    keepsShape
                            ? value.expression()
                            : new SqlExpression.Computed(List.of(value.expression()), value.range()),
                    label));
        }
        return read;
    }

    List<SqlExpression> sortKeys(@Nullable List<OrderByElement> keys, CteScope scope) {
        List<SqlExpression> read = new ArrayList<>();
        for (OrderByElement key : orNone(keys)) {
            SqlExpression value = expressions.read(key.getExpression(), scope);
            read.add(withoutDirection(value));
        }
        return read;
    }

    /** The parser is not shown DESC and NULLS LAST, so they end the key's expression. */
    private SqlExpression withoutDirection(SqlExpression key) {
        if (key instanceof SqlExpression.Computed computed
                && computed.parts().size() == 1
                && computed.parts().get(0) instanceof SqlExpression.Name name
                && name.first() == computed.range().first()
                && new TokenRange(name.last() + 1, computed.range().last())
                        .tokens()
                        .allMatch(i -> Set.of("asc", "desc", "nulls", "first", "last")
                                .contains(sql.at(i).word()))) {
            return name;
        }
        return key;
    }

    List<SqlExpression> limit(@Nullable Limit limit, CteScope scope) {
        return limit == null
                ? List.of()
                : expressions.readAll(
                        Stream.of(limit.getOffset(), limit.getRowCount())
                                .filter(Objects::nonNull)
                                .toList(),
                        scope);
    }

    /** @param uses tells what the statement does to each table that stands directly in the clause */
    FromClause from(@Nullable FromItem first, @Nullable List<Join> joins, Function<Table, Use> uses, CteScope scope) {
        List<FromClause> parts = new ArrayList<>();
        if (first != null) {
            parts.add(source(first, uses, scope));
        }
        for (Join join : orNone(joins)) {
            parts.add(source(join.getFromItem(), uses, scope));
            parts.add(FromClause.matching(
                    expressions.readAll(join.getOnExpressions(), scope),
                    orNone(join.getUsingColumns()).stream()
                            .map(column -> TreePlaces.isName(column.getColumnName())
                                    ? sql.at(places.token(column.getColumnName()))
                                            .lowerText()
                                    : "")
                            .toList(),
                    join.isNatural()));
        }
        return FromClause.joining(parts);
    }

    private FromClause source(FromItem item, Function<Table, Use> uses, CteScope scope) {
        if (item instanceof Table table) {
            TableReference reference = found.table(table, scope, uses.apply(table));
            FromClause clause = FromClause.of(reference);
            return new TableClause(sql, reference).isSampled() ? clause.irregular() : clause;
        }
        String label = found.label(item.getAlias());
        if (item instanceof TableFunction function) {
            found.function(function);
            return FromClause.of(new RowSource.Opaque(label, List.of(expressions.read(function.getFunction(), scope))));
        }
        found.derived(item.getAlias());
        if (item instanceof ParenthesedFromItem bracket) {
            FromClause inner = from(bracket.getFromItem(), bracket.getJoins(), uses, scope);
            return label.isEmpty()
                    ? inner
                    : FromClause.joining(
                            List.of(inner.enclose(), FromClause.of(new RowSource.Opaque(label, List.of()))));
        }
        return FromClause.of(new RowSource.Derived(label, query((Select) item, scope)));
    }

    static <T> List<T> orNone(@Nullable List<T> items) {
        return items == null ? List.of() : items;
    }
}
