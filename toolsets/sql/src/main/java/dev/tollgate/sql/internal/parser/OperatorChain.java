package dev.tollgate.sql.internal.parser;

import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.TokenRange;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a row of operands the shape that their operators give it. The library is shown each operator as a plus sign, so
 * its tree has the operands, and what lies between them are the operators.
 */
final class OperatorChain {
    private static final Map<String, SqlExpression.Operator> COMPARISONS = Map.of(
            "=", SqlExpression.Operator.EQUAL,
            "<>", SqlExpression.Operator.UNEQUAL,
            "!=", SqlExpression.Operator.UNEQUAL,
            "<", SqlExpression.Operator.LESS,
            "<=", SqlExpression.Operator.AT_MOST,
            ">", SqlExpression.Operator.GREATER,
            ">=", SqlExpression.Operator.AT_LEAST,
            "like", SqlExpression.Operator.LIKE,
            "is not distinct from", SqlExpression.Operator.NOT_DISTINCT);

    /** An operand, or with none one token of an operator. */
    record Link(@Nullable SqlExpression operand, TokenRange range) {}

    private final SqlText sql;

    OperatorChain(SqlText sql) {
        this.sql = sql;
    }

    SqlExpression read(List<Link> links) {
        if (links.size() == 1) {
            return value(links);
        }
        boolean weakerThanAnd = links.stream()
                .map(this::word)
                .anyMatch(word -> word.equals("xor")
                        || word.equals(":=")
                        || (word.equals("||") && sql.dialect().has(Feature.PIPES_MEAN_OR)));
        if (weakerThanAnd) {
            return value(links);
        }
        List<SqlExpression> choices =
                split(links, "or").stream().map(this::conjunction).toList();
        return choices.size() == 1 ? choices.get(0) : new SqlExpression.Or(choices);
    }

    private SqlExpression conjunction(List<Link> links) {
        List<SqlExpression> parts =
                split(links, "and").stream().map(this::negation).toList();
        return parts.size() == 1 ? parts.get(0) : new SqlExpression.And(parts);
    }

    private List<List<Link>> split(List<Link> links, String operator) {
        List<List<Link>> parts = new ArrayList<>();
        int start = 0;
        int openRanges = 0;
        for (int i = 0; i < links.size(); i++) {
            String word = word(links.get(i));
            if (word.equals("between")) {
                openRanges++;
            } else if (word.equals("and") && openRanges > 0) {
                openRanges--;
            } else if (word.equals(operator) && i > start && i + 1 < links.size()) {
                parts.add(links.subList(start, i));
                start = i + 1;
            }
        }
        parts.add(links.subList(start, links.size()));
        return parts;
    }

    private SqlExpression negation(List<Link> links) {
        boolean negated = links.size() > 1 && word(links.get(0)).equals("not");
        return negated ? new SqlExpression.Not(predicate(links.subList(1, links.size()))) : predicate(links);
    }

    private SqlExpression predicate(List<Link> links) {
        if (links.size() == 2
                && word(links.get(0)).equals("exists")
                && links.get(1).operand() instanceof SqlExpression.Subquery subquery) {
            return new SqlExpression.Exists(subquery);
        }
        int start = 1;
        while (start < links.size() && !startsComparison(word(links.get(start)))) {
            start++;
        }
        int end = start;
        while (end < links.size() && links.get(end).operand() == null && !isSign(links.get(end))) {
            end++;
        }
        if (end == links.size()) {
            return value(links);
        }
        String operator = links.subList(start, end).stream().map(this::word).collect(Collectors.joining(" "));
        boolean negated =
                operator.startsWith("not ") || operator.equals("is not") || operator.equals("is distinct from");
        return comparison(operator, value(links.subList(0, start)), links.subList(end, links.size()))
                .map(test -> negated ? new SqlExpression.Not(test) : test)
                .orElseGet(() -> value(links));
    }

    private Optional<SqlExpression> comparison(String operator, SqlExpression left, List<Link> rest) {
        SqlExpression right = value(rest);
        return switch (operator) {
            case "is", "is not" ->
                right instanceof SqlExpression.Constant constant
                                && sql.at(constant.first()).is("null")
                        ? compared(SqlExpression.Operator.IS_NULL, left, List.of())
                        : compared(SqlExpression.Operator.NOT_DISTINCT, left, List.of(right));
            case "<=>", "is distinct from" -> compared(SqlExpression.Operator.NOT_DISTINCT, left, List.of(right));
            case "in", "not in" ->
                rest.size() == 1 && sql.at(rest.get(0).range().first()).is("(")
                        ? compared(
                                SqlExpression.Operator.IN,
                                left,
                                right instanceof SqlExpression.Row row ? row.parts() : List.of(right))
                        : Optional.empty();
            case "between", "not between" -> {
                List<List<Link>> bounds = split(rest, "and");
                yield bounds.size() == 2
                        ? compared(
                                SqlExpression.Operator.BETWEEN,
                                left,
                                bounds.stream().map(this::value).toList())
                        : Optional.empty();
            }
            case "not like" -> compared(SqlExpression.Operator.LIKE, left, List.of(right));
            default ->
                Optional.ofNullable(COMPARISONS.get(operator)).flatMap(known -> compared(known, left, List.of(right)));
        };
    }

    private static Optional<SqlExpression> compared(
            SqlExpression.Operator operator, SqlExpression left, List<SqlExpression> right) {
        return Optional.of(new SqlExpression.Comparison(operator, left, right));
    }

    private static boolean startsComparison(String word) {
        return COMPARISONS.containsKey(word)
                || word.equals("<=>")
                || word.equals("is")
                || word.equals("not")
                || word.equals("in")
                || word.equals("between");
    }

    private SqlExpression value(List<Link> links) {
        Link last = links.get(links.size() - 1);
        SqlExpression operand = last.operand();
        if (links.size() == 1 && operand != null) {
            return operand;
        }
        TokenRange range =
                new TokenRange(links.get(0).range().first(), last.range().last());
        if (links.size() == 2
                && word(links.get(0)).equals("-")
                && operand instanceof SqlExpression.Constant number
                && sql.at(number.first()).kind() == SqlToken.Kind.NUMBER) {
            return new SqlExpression.Constant(range.first(), range.last());
        }
        return new SqlExpression.Computed(
                links.stream()
                        .flatMap(link -> Stream.ofNullable(link.operand()))
                        .toList(),
                range);
    }

    private boolean isSign(Link link) {
        return word(link).equals("-") || word(link).equals("+");
    }

    private String word(Link link) {
        return link.operand() == null ? sql.at(link.range().first()).word() : "";
    }
}
