package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.statement.QueryScope;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.SqlQuery;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The conditions that cannot fail on any value, so that a planner may try them on other callers' rows: stored columns
 * compared with literals of their own kind, or with each other.
 */
final class SafeConditions {
    private static final Pattern WHOLE = Pattern.compile("-?\\s*\\d{1,18}");
    private static final Pattern DECIMAL = Pattern.compile("-?\\s*\\d{1,12}\\.\\d{1,6}");
    private static final Pattern MOMENT =
            Pattern.compile("([1-9]\\d{3}-\\d\\d-\\d\\d)(?:[ T](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,6})?)?))?");
    private static final Pattern UUID_TEXT = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final int LONGEST_PATTERN = 200;
    private static final Set<String> AGGREGATES = Set.of("count", "sum", "avg", "min", "max");

    private final BoundStatement statement;
    private final SqlText sql;
    private final FilterRules engine;
    private final StoredColumns columns;
    private final Map<String, Object> given;

    /** @param given the values of the statement's parameters */
    SafeConditions(BoundStatement statement, FilterRules engine, StoredColumns columns, Map<String, Object> given) {
        this.statement = statement;
        this.sql = statement.sql();
        this.engine = engine;
        this.columns = columns;
        this.given = given;
    }

    /**
     * The parts of a WHERE that hold for each row of one table that counts, as {@code "column" = literal}. None is true of
     * NULL, so they hold on either side of an outer join.
     */
    List<String> on(TableReference reference, Predicate<String> usable) {
        SelectBlock block = statement.model().scopeOf(reference).block();
        List<String> safe = new ArrayList<>();
        for (SqlExpression part : block.where().map(SqlExpression::conjuncts).orElse(List.of())) {
            if (part instanceof SqlExpression.Comparison test
                    && test.left() instanceof SqlExpression.Name name
                    && test.operator() != SqlExpression.Operator.IS_NULL
                    && test.operator() != SqlExpression.Operator.NOT_DISTINCT
                    && !test.right().isEmpty()) {
                columns.exactly(name, block)
                        .filter(found -> found.reference().equals(reference)
                                && usable.test(found.column().name()))
                        .map(StoredColumns.Found::column)
                        .filter(column -> test.right().stream().allMatch(value -> fits(test.operator(), value, column)))
                        .ifPresent(column -> safe.add(text(column, test)));
            }
        }
        return safe;
    }

    boolean cannotFail(SqlExpression condition, QueryScope scope) {
        if (condition instanceof SqlExpression.And
                || condition instanceof SqlExpression.Or
                || condition instanceof SqlExpression.Not) {
            return condition.parts().stream().allMatch(part -> cannotFail(part, scope));
        } else if (condition instanceof SqlExpression.Exists exists) {
            SqlQuery query = exists.subquery().query();
            return isPlain(query) && query.blocks().get(0).items().stream().allMatch(item -> isInert(item.value()));
        } else if (condition instanceof SqlExpression.Comparison test) {
            return compares(test, scope);
        } else if (condition instanceof SqlExpression.Constant constant) {
            return sql.at(constant.first()).is("true")
                    || sql.at(constant.first()).is("false");
        }
        return condition instanceof SqlExpression.Name name
                && all(
                        name,
                        scope,
                        column -> engine.kindOf(column) == ValueKind.BOOLEAN || engine.kindOf(column) == ValueKind.ANY);
    }

    /** Whether the columns that a join merges can be compared. */
    boolean joinsBy(String name, SelectBlock block) {
        List<StoredColumns.Found> found = columns.joinedBy(name, block);
        return !found.isEmpty()
                && found.stream()
                        .allMatch(one -> match(one.column(), found.get(0).column()));
    }

    boolean isStored(SqlExpression.Name name, SelectBlock block) {
        return columns.exactly(name, block).isPresent();
    }

    /** Whether a value takes no computing. */
    static boolean isInert(SqlExpression value) {
        return value instanceof SqlExpression.Name
                || value instanceof SqlExpression.Star
                || (value instanceof SqlExpression.Constant constant && constant.first() == constant.last());
    }

    /** Whether it is a plain aggregate of its own block's rows, which is worked out only once they are all known. */
    boolean isAggregate(SqlExpression value, SelectBlock block) {
        return value instanceof SqlExpression.Call call
                && AGGREGATES.contains(call.name())
                && call.parts().size() <= 1
                && call.parts().stream()
                        .allMatch(part -> part instanceof SqlExpression.Name name
                                ? columns.exactly(name, block).isPresent()
                                : part instanceof SqlExpression.Constant && isInert(part));
    }

    /** Whether a value is a literal that any value of the column can be compared with. */
    boolean fits(SqlExpression value, Table.Column column) {
        ValueKind kind = engine.kindOf(column);
        if (!(value instanceof SqlExpression.Constant constant) || kind == ValueKind.OTHER) {
            return false;
        }
        SqlToken first = sql.at(constant.first());
        SqlToken literal = sql.at(constant.last());
        if (kind == ValueKind.ANY || literal.is("null")) {
            return true;
        }
        return switch (literal.kind()) {
            case NUMBER -> isNumber(constant.range().text(sql), kind);
            case PARAMETER ->
                !engine.convertsColumnsToParameters() && isOfKind(given.get(literal.text()), kind, column);
            case STRING ->
                literal.text().startsWith("'")
                        && (constant.first() == constant.last()
                                ? engine.convertsLiteralsFirst()
                                        || isValue(literal.asName().text(), kind, column)
                                : (kind == ValueKind.TIMESTAMP || (kind == ValueKind.DATE && first.is("date")))
                                        && isMoment(literal.asName().text(), first.is("timestamp")));
            default -> kind == ValueKind.BOOLEAN || (kind == ValueKind.WHOLE && !engine.convertsColumnsToParameters());
        };
    }

    /** A parameter is held to what its value would be as a literal. */
    private boolean isOfKind(@Nullable Object value, ValueKind kind, Table.Column column) {
        if (value instanceof String text) {
            return engine.convertsLiteralsFirst() || isValue(text, kind, column);
        } else if (value instanceof Number number) {
            return isNumber(number.toString(), kind);
        } else if (value instanceof Temporal moment) {
            return (kind == ValueKind.DATE || kind == ValueKind.TIMESTAMP) && isValue(moment.toString(), kind, column);
        }
        return value instanceof Boolean && kind == ValueKind.BOOLEAN;
    }

    private boolean compares(SqlExpression.Comparison test, QueryScope scope) {
        SqlExpression left = test.left();
        if (test.right().size() == 1
                && left instanceof SqlExpression.Constant
                && test.operator() != SqlExpression.Operator.LIKE) {
            SqlExpression right = test.right().get(0);
            return right instanceof SqlExpression.Name name
                    ? all(name, scope, column -> fits(left, column))
                    : isNumber(left.range().text(sql), ValueKind.WHOLE)
                            && right instanceof SqlExpression.Constant
                            && isNumber(right.range().text(sql), ValueKind.WHOLE);
        }
        return left instanceof SqlExpression.Name name
                && all(
                        name,
                        scope,
                        column -> test.right().stream()
                                .allMatch(right -> compares(column, test.operator(), right, scope)));
    }

    private boolean compares(
            Table.Column column, SqlExpression.Operator operator, SqlExpression right, QueryScope scope) {
        if (right instanceof SqlExpression.Name other) {
            return operator != SqlExpression.Operator.LIKE && all(other, scope, found -> match(column, found));
        }
        if (right instanceof SqlExpression.Subquery subquery && isPlain(subquery.query())) {

            SelectBlock block = subquery.query().blocks().get(0);
            return subquery.mayHaveManyRows()
                    && block.items().size() == 1
                    && block.items().get(0).value() instanceof SqlExpression.Name item
                    && all(item, statement.model().scopeOf(block), found -> match(column, found));
        }
        return fits(operator, right, column);
    }

    private boolean fits(SqlExpression.Operator operator, SqlExpression value, Table.Column column) {
        if (operator != SqlExpression.Operator.LIKE) {
            return fits(value, column);
        }
        ValueKind kind = engine.kindOf(column);
        String pattern = value instanceof SqlExpression.Constant ? value.range().text(sql) : "";
        return (kind == ValueKind.TEXT || kind == ValueKind.ANY)
                && !column.marks().contains(Table.Mark.OWN_COLLATION)
                && pattern.startsWith("'")
                && pattern.length() <= LONGEST_PATTERN
                && pattern.indexOf('\\') < 0;
    }

    private boolean match(Table.Column one, Table.Column other) {
        ValueKind kind = engine.kindOf(one);
        if (kind == ValueKind.OTHER
                || kind != engine.kindOf(other)
                || one.marks().contains(Table.Mark.OWN_COLLATION)
                || other.marks().contains(Table.Mark.OWN_COLLATION)) {
            return false;
        }
        return kind == ValueKind.WHOLE
                || kind == ValueKind.TEXT
                || kind == ValueKind.ANY
                || one.type().equals(other.type());
    }

    private boolean all(SqlExpression.Name name, QueryScope scope, Predicate<Table.Column> test) {
        List<StoredColumns.Found> found = columns.candidates(name, scope);
        return !found.isEmpty() && found.stream().allMatch(one -> test.test(one.column()));
    }

    /** One block that only picks rows of tables. Its own conditions are tested in its own scope. */
    private boolean isPlain(SqlQuery query) {
        SelectBlock block = query.blocks().get(0);
        return query.blocks().size() == 1
                && query.others().isEmpty()
                && !query.limited()
                && block.grouping().keys().isEmpty()
                && block.sortKeys().isEmpty()
                && block.others().isEmpty()
                && block.from().sources().stream().allMatch(statement.tables()::containsKey);
    }

    private String text(Table.Column column, SqlExpression.Comparison test) {
        List<String> values =
                test.right().stream().map(value -> value.range().text(sql)).toList();
        String right = test.operator() == SqlExpression.Operator.IN
                ? "(" + String.join(", ", values) + ")"
                : String.join(" AND ", values);
        return sql.dialect().quote(column.name()) + " " + test.operator().spelling() + " " + right;
    }

    private static boolean isNumber(String text, ValueKind kind) {
        return (kind.isNumber() && WHOLE.matcher(text).matches())
                || (kind.isNumber()
                        && kind != ValueKind.WHOLE
                        && DECIMAL.matcher(text).matches());
    }

    /** A string that is converted late must be sure to convert, or its error would show that a row was reached. */
    private static boolean isValue(String text, ValueKind kind, Table.Column column) {
        return switch (kind) {
            case TEXT -> true;
            case WHOLE ->
                text.matches("\\d\\d?")
                        || (text.matches("\\d{1,9}") && !column.type().matches("(?i).*(tiny|small).*"));
            case DATE, TIMESTAMP -> isMoment(text, kind == ValueKind.TIMESTAMP);
            case UUID -> UUID_TEXT.matcher(text).matches();
            case ENUM -> column.labels().contains(text);
            default -> false;
        };
    }

    private static boolean isMoment(String text, boolean withTime) {
        Matcher moment = MOMENT.matcher(text);
        try {
            return moment.matches()
                    && LocalDate.parse(moment.group(1)).getYear() > 0
                    && (moment.group(2) == null
                            || (withTime && LocalTime.parse(moment.group(2)).getHour() >= 0));
        } catch (DateTimeException e) {
            return false;
        }
    }
}
