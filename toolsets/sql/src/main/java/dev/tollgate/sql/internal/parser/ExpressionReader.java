package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.statement.CteScope;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlQuery;
import dev.tollgate.sql.internal.statement.SqlWrite;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.Select;
import org.jspecify.annotations.Nullable;

/** Turns the library's expressions into the model's. Whatever it does not recognise to the last token is computed. */
final class ExpressionReader {
    private static final Set<String> WORD_CONSTANTS = Set.of("null", "true", "false");

    private final SqlText sql;
    private final TreePlaces places;
    private final OperatorChain chain;
    private final BiFunction<Select, CteScope, SqlQuery> queries;

    ExpressionReader(SqlText sql, TreePlaces places, BiFunction<Select, CteScope, SqlQuery> queries) {
        this.sql = sql;
        this.places = places;
        this.chain = new OperatorChain(sql);
        this.queries = queries;
    }

    SqlExpression read(Object node, CteScope ctes) {
        return clause(node, ctes).expression();
    }

    List<SqlExpression> readAll(@Nullable Collection<?> nodes, CteScope ctes) {
        List<SqlExpression> all = new ArrayList<>();
        if (nodes != null) {
            nodes.forEach(node -> all.add(read(node, ctes)));
        }
        return all;
    }

    SqlWrite.Clause clause(Object node, CteScope ctes) {
        List<Object> operands = operands(node);
        TokenRange range = range(operands);
        List<OperatorChain.Link> links = new ArrayList<>();
        int next = range.first();
        for (Object signed : operands) {
            Object operand = signed instanceof SignedExpression sign ? sign.getExpression() : signed;
            TokenRange core = signed instanceof SignedExpression ? places.afterSign(signed) : places.core(operand);
            addOperators(links, next, core.first());
            SqlExpression read = operand(operand, core, ctes);
            int last = read instanceof SqlExpression.Constant constant
                    ? Math.max(constant.last(), core.last())
                    : core.last();
            // Two operands on one token: the skeleton made one of them up.
            boolean genuine = core.first() >= next;
            links.add(new OperatorChain.Link(
                    genuine ? read : new SqlExpression.Computed(List.of(read), core),
                    new TokenRange(core.first(), last)));
            next = Math.max(next, last + 1);
        }
        addOperators(links, next, range.last() + 1);
        return new SqlWrite.Clause(chain.read(links), range);
    }

    TokenRange range(Object node) {
        return range(operands(node));
    }

    SqlExpression.Name name(Column column) {
        int last = places.token(column.getColumnName());
        int first = last;
        while (sql.at(first - 1).is(".") && sql.at(first - 2).isName()) {
            first -= 2;
        }
        return new SqlExpression.Name(first, last);
    }

    private TokenRange range(List<Object> operands) {
        return places.whole(operands.get(0), operands.get(operands.size() - 1));
    }

    private static void addOperators(List<OperatorChain.Link> links, int first, int end) {
        for (int i = first; i < end; i++) {
            links.add(new OperatorChain.Link(null, new TokenRange(i, i)));
        }
    }

    /** Without recursion, as a chain may have thousands. */
    private static List<Object> operands(Object node) {
        List<Object> operands = new ArrayList<>();
        Deque<Object> pending = new ArrayDeque<>(List.of(node));
        while (!pending.isEmpty()) {
            Object next = pending.pop();
            if (next instanceof BinaryExpression pair) {
                pending.push(pair.getRightExpression());
                pending.push(pair.getLeftExpression());
            } else {
                operands.add(next);
            }
        }
        return operands;
    }

    private SqlExpression operand(Object node, TokenRange core, CteScope ctes) {
        if (node instanceof Column column) {
            return column(column, core);
        } else if (node instanceof LongValue || node instanceof StringValue) {
            return constant(core);
        } else if (node instanceof AllColumns) {
            String qualifier = node instanceof AllTableColumns own
                    ? sql.dialect().key(sql.at(places.token(own.getTable().getName())))
                    : "";
            return new SqlExpression.Star(sql.at(core.last()).is("*") ? core : TokenRange.NONE, qualifier);
        } else if (node instanceof Select select) {
            return new SqlExpression.Subquery(
                    queries.apply(select, ctes), core, sql.at(core.first() - 1).is("in"));
        } else if (node instanceof Function function) {
            return call(function, core, ctes);
        } else if (node instanceof ExpressionList<?> list) {
            List<SqlExpression> items = readAll(list, ctes);
            if (!isBracket(core.first(), core.last())) {
                return new SqlExpression.Computed(items, core);
            }
            return items.size() == 1 ? items.get(0) : new SqlExpression.Row(items);
        } else if (node instanceof CaseExpression choice) {
            List<Object> parts = new ArrayList<>();
            Stream.ofNullable(choice.getSwitchExpression()).forEach(parts::add);
            for (WhenClause when : choice.getWhenClauses()) {
                parts.addAll(List.of(when.getWhenExpression(), when.getThenExpression()));
            }
            Stream.ofNullable(choice.getElseExpression()).forEach(parts::add);
            return new SqlExpression.Computed(readAll(parts, ctes), core);
        }
        throw ParseTreeNodes.unknown(node.getClass().getSimpleName());
    }

    private SqlExpression column(Column column, TokenRange core) {
        if (TreePlaces.isName(column.getColumnName())) {
            return name(column);
        }
        return sql.at(core.first()).is("default")
                ? new SqlExpression.Default()
                : new SqlExpression.Computed(List.of(), core);
    }

    private SqlExpression constant(TokenRange core) {
        SqlToken token = sql.at(core.first());
        if ((token.is("date") || token.is("timestamp"))
                && sql.at(core.first() + 1).kind() == SqlToken.Kind.STRING) {
            return new SqlExpression.Constant(core.first(), core.first() + 1);
        }
        boolean literal = switch (token.kind()) {
            case NUMBER, STRING, PARAMETER -> true;
            default -> WORD_CONSTANTS.contains(token.word());
        };
        return literal
                ? new SqlExpression.Constant(core.first(), core.first())
                : new SqlExpression.Computed(List.of(), core);
    }

    private SqlExpression call(Function function, TokenRange core, CteScope ctes) {
        int endOfName = sql.endOfName(core.first());
        boolean countsRows =
                sql.at(endOfName).is("count") && sql.at(endOfName + 2).is("*") && core.last() == endOfName + 3;
        List<SqlExpression> parts = countsRows ? new ArrayList<>() : readAll(function.getParameters(), ctes);
        // The arguments of g in f(x).g(y).
        parts.addAll(readAll(function.getChainedParameters(), ctes));
        boolean modified =
                function.getOrderByElements() != null || function.getLimit() != null || function.isDistinct();
        if (function.getOrderByElements() != null) {
            function.getOrderByElements().forEach(key -> parts.add(read(key.getExpression(), ctes)));
        }
        if (function.getLimit() != null) {
            parts.add(read(function.getLimit().getRowCount(), ctes));
        }
        SqlToken name = sql.at(core.first());
        boolean groupingSets = name.is("grouping") && sql.at(core.first() + 1).is("sets");
        boolean single = name.isName()
                && isBracket(core.first() + 1, core.last())
                && sql.closing(core.first() + 1) == core.last();
        if (modified || !(groupingSets || single)) {
            return new SqlExpression.Computed(parts, core);
        }
        return new SqlExpression.Call(groupingSets ? "grouping sets" : name.lowerText(), parts, core);
    }

    private boolean isBracket(int open, int close) {
        return sql.at(open).is("(") && sql.at(close).is(")");
    }
}
