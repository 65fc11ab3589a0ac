package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.statement.CteScope;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlQuery;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the expressions of DuckDB's tree into the model's. Every member of a node is looked into, whatever its name. */
final class DuckDbExpressions {
    private static final Map<String, SqlExpression.Operator> COMPARISONS = Map.of(
            "COMPARE_EQUAL", SqlExpression.Operator.EQUAL,
            "COMPARE_NOTEQUAL", SqlExpression.Operator.UNEQUAL,
            "COMPARE_LESSTHAN", SqlExpression.Operator.LESS,
            "COMPARE_LESSTHANOREQUALTO", SqlExpression.Operator.AT_MOST,
            "COMPARE_GREATERTHAN", SqlExpression.Operator.GREATER,
            "COMPARE_GREATERTHANOREQUALTO", SqlExpression.Operator.AT_LEAST,
            "COMPARE_NOT_DISTINCT_FROM", SqlExpression.Operator.NOT_DISTINCT,
            "COMPARE_IN", SqlExpression.Operator.IN,
            "COMPARE_BETWEEN", SqlExpression.Operator.BETWEEN,
            "OPERATOR_IS_NULL", SqlExpression.Operator.IS_NULL);
    private static final Map<String, SqlExpression.Operator> NEGATED = Map.of(
            "COMPARE_DISTINCT_FROM", SqlExpression.Operator.NOT_DISTINCT,
            "COMPARE_NOT_IN", SqlExpression.Operator.IN,
            "OPERATOR_IS_NOT_NULL", SqlExpression.Operator.IS_NULL);

    private final SqlText sql;
    private final BiFunction<Map<String, Object>, CteScope, SqlQuery> queries;
    private final Map<Long, Integer> tokensByByte = new HashMap<>();

    private final Set<StatementModel.FunctionName> calls = new LinkedHashSet<>();

    DuckDbExpressions(SqlText sql, BiFunction<Map<String, Object>, CteScope, SqlQuery> queries) {
        this.sql = sql;
        this.queries = queries;
    }

    /** Notes where a token starts in the text that the parser is given. */
    void place(long offset, int token) {
        tokensByByte.put(offset, token);
    }

    List<StatementModel.FunctionName> calls() {
        return List.copyOf(calls);
    }

    /** The token at which a node says that it is, or -1. */
    int token(Map<String, Object> node) {
        return node.get("query_location") instanceof Long place ? tokensByByte.getOrDefault(place, -1) : -1;
    }

    /** Whether the dotted name that starts at a token has exactly these parts. */
    boolean spells(int first, List<?> parts) {
        List<SqlToken> name = first < 0 ? List.of() : sql.name(first, sql.endOfName(first));
        return first >= 0
                && name.stream().allMatch(SqlToken::isName)
                && name.stream().map(SqlToken::text).toList().equals(parts);
    }

    /** The outermost expressions and queries in any part of the tree. */
    List<SqlExpression> within(@Nullable Object value, CteScope scope) {
        List<SqlExpression> found = new ArrayList<>();
        Map<String, Object> node = value instanceof Map ? Json.asObject(value) : Map.of();
        if (value instanceof Collection<?> items) {
            items.forEach(item -> found.addAll(within(item, scope)));
        } else if (node.containsKey("cte_map")) {
            found.add(new SqlExpression.Subquery(queries.apply(node, scope), TokenRange.NONE, false));
        } else if (node.containsKey("sample")) {
            throw unknown(Json.string(node, "type"));
        } else if (node.containsKey("class")) {
            found.add(read(node, scope));
        } else if (!node.isEmpty()) {
            found.addAll(within(node.values(), scope));
        }
        return found;
    }

    SqlExpression tableFunction(Map<String, Object> node, CteScope scope) {
        noteCall(node, true);
        return new SqlExpression.Computed(within(node.values(), scope), TokenRange.NONE);
    }

    SqlExpression read(Map<String, Object> node, CteScope scope) {
        if (node.containsKey("function_name")) {
            noteCall(node, false);
        }
        List<SqlExpression> parts = within(node.values(), scope);
        return known(node, parts).orElse(new SqlExpression.Computed(parts, TokenRange.NONE));
    }

    static ToolException unknown(String type) {
        return new ToolException(ErrorCode.DENIED, "The SQL uses a construct that cannot be checked (" + type + ").");
    }

    private Optional<SqlExpression> known(Map<String, Object> node, List<SqlExpression> parts) {
        String type = Json.string(node, "type");
        int token = token(node);
        return Optional.ofNullable(
                switch (Json.string(node, "class")) {
                    case "COLUMN_REF" ->
                        spells(token, Json.asList(node.get("column_names")))
                                ? new SqlExpression.Name(token, sql.endOfName(token))
                                : null;
                    case "CONSTANT" -> constant(token);
                    case "PARAMETER" -> parameter(Json.string(node, "identifier"));
                    case "CAST" -> typedLiteral(node, parts);
                    case "STAR", "POSITIONAL_REFERENCE" -> star(node, token, parts);
                    case "CONJUNCTION" ->
                        type.equals("CONJUNCTION_AND") ? new SqlExpression.And(parts) : new SqlExpression.Or(parts);
                    case "FUNCTION" -> function(node, parts);
                    case "SUBQUERY" -> subquery(node, parts);
                    case "COMPARISON", "BETWEEN", "OPERATOR" -> operator(type, parts);
                    default -> null;
                });
    }

    private @Nullable SqlExpression operator(String type, List<SqlExpression> parts) {
        SqlExpression.Operator operator = COMPARISONS.getOrDefault(type, NEGATED.get(type));
        if (type.equals("OPERATOR_NOT") && parts.size() == 1) {
            return new SqlExpression.Not(parts.get(0));
        } else if (operator == null || parts.isEmpty()) {
            return null;
        }
        SqlExpression test = new SqlExpression.Comparison(operator, parts.get(0), parts.subList(1, parts.size()));
        return NEGATED.containsKey(type) ? new SqlExpression.Not(test) : test;
    }

    /** The parser folds signs into a number, and makes some constants up. */
    private @Nullable SqlExpression constant(int token) {
        int last = sql.at(token).is("-") ? token + 1 : token;
        SqlToken literal = sql.at(last);
        boolean string = last == token
                && literal.kind() == SqlToken.Kind.STRING
                && sql.at(last + 1).kind() != SqlToken.Kind.STRING;
        boolean word = last == token && (literal.is("null") || literal.is("true") || literal.is("false"));
        return token >= 0 && (literal.kind() == SqlToken.Kind.NUMBER || string || word)
                ? new SqlExpression.Constant(token, last)
                : null;
    }

    private @Nullable SqlExpression parameter(String number) {
        int index = number.matches("\\d{1,9}") ? Integer.parseInt(number) - 1 : -1;
        return sql.at(index).kind() == SqlToken.Kind.PARAMETER ? new SqlExpression.Constant(index, index) : null;
    }

    /** {@code DATE '2024-01-01'} and {@code true} come as casts that have no place of their own. */
    private @Nullable SqlExpression typedLiteral(Map<String, Object> node, List<SqlExpression> parts) {
        if (token(node) >= 0
                || parts.isEmpty()
                || !(parts.get(0) instanceof SqlExpression.Constant literal)
                || parts.stream().skip(1).anyMatch(part -> !part.parts().isEmpty())) {
            return null;
        }
        SqlToken token = sql.at(literal.first());
        SqlToken type = sql.at(literal.first() - 1);
        if (token.kind() == SqlToken.Kind.STRING
                && (type.is("date") || type.is("timestamp"))
                && !sql.at(literal.first() - 2).is(".")) {
            return new SqlExpression.Constant(literal.first() - 1, literal.first());
        }
        return token.is("true") || token.is("false") ? literal : null;
    }

    private SqlExpression star(Map<String, Object> node, int token, List<SqlExpression> parts) {
        String qualifier = SqlDialect.lower(Json.string(node, "relation_name"));
        int last = qualifier.isEmpty() ? token : token + 2;
        boolean plain = token >= 0
                && sql.at(last).is("*")
                && node.values().stream()
                        .noneMatch(value ->
                                Boolean.TRUE.equals(value) || (value instanceof List<?> list && !list.isEmpty()));
        SqlExpression star = new SqlExpression.Star(plain ? new TokenRange(token, last) : TokenRange.NONE, qualifier);
        return parts.isEmpty()
                ? star
                : new SqlExpression.Computed(
                        Stream.concat(Stream.of(star), parts.stream()).toList(), TokenRange.NONE);
    }

    private @Nullable SqlExpression function(Map<String, Object> node, List<SqlExpression> parts) {
        String name = SqlDialect.lower(Json.string(node, "function_name"));
        if (parts.size() != Json.asList(node.get("children")).size() || Boolean.TRUE.equals(node.get("distinct"))) {
            return null;
        } else if ((name.equals("~~") || name.equals("!~~")) && parts.size() == 2) {
            SqlExpression test =
                    new SqlExpression.Comparison(SqlExpression.Operator.LIKE, parts.get(0), parts.subList(1, 2));
            return name.equals("~~") ? test : new SqlExpression.Not(test);
        }
        int token = token(node);
        boolean written =
                token >= 0 && sql.at(token).isName() && sql.at(token + 1).is("(");
        TokenRange range = written ? new TokenRange(token, sql.closing(token + 1)) : TokenRange.NONE;
        return new SqlExpression.Call(name.equals("count_star") ? "count" : name, parts, range);
    }

    private @Nullable SqlExpression subquery(Map<String, Object> node, List<SqlExpression> parts) {
        if (parts.isEmpty() || !(parts.get(0) instanceof SqlExpression.Subquery subquery)) {
            return null;
        }
        String type = Json.string(node, "subquery_type");
        if (parts.size() == 1) {
            return type.equals("EXISTS") ? new SqlExpression.Exists(subquery) : type.equals("SCALAR") ? subquery : null;
        }
        return parts.size() == 2
                        && type.equals("ANY")
                        && Json.string(node, "comparison_type").equals("COMPARE_EQUAL")
                ? new SqlExpression.Comparison(
                        SqlExpression.Operator.IN,
                        parts.get(1),
                        List.of(new SqlExpression.Subquery(subquery.query(), TokenRange.NONE, true)))
                : null;
    }

    private void noteCall(Map<String, Object> node, boolean inFrom) {
        String name = SqlDialect.lower(Json.string(node, "function_name"));
        boolean operator = !name.isEmpty() && !Character.isLetter(name.charAt(0)) && name.charAt(0) != '_';
        calls.add(new StatementModel.FunctionName(
                SqlDialect.lower(Json.string(node, "schema")), name, operator && !inFrom, inFrom));
    }
}
