package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.statement.FromClause;
import dev.tollgate.sql.internal.statement.QueryScope;
import dev.tollgate.sql.internal.statement.RowSource;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Decides whether a query needs a barrier around its filtered tables. Without one, the planner may work out parts of the
 * query on rows that the filter has not yet dropped, and an error there would tell of them. So it needs one unless each
 * such part is known not to fail.
 */
final class BarrierNeed {
    private final BoundStatement statement;
    private final SafeConditions safe;

    BarrierNeed(BoundStatement statement, SafeConditions safe) {
        this.statement = statement;
        this.safe = safe;
    }

    /**
     * @param plainFilters whether every filter is tested as its table is read, so that only conditions can come before
     *     it. One with a subquery is a join, which sort keys and inner select lists may precede too.
     */
    boolean holds(boolean plainFilters) {
        FilterRules engine = statement.engine().filters();
        boolean showsPlanning =
                statement.model().names().calls().stream().anyMatch(call -> engine.showsRowsOfPlanning(call.name()));
        boolean onlyConditionsAreEarly =
                plainFilters && !showsPlanning && engine.valueCopy().isEmpty();
        return statement.writes()
                || statement.tables().values().stream()
                        .anyMatch(table -> table.kind().equals("view")
                                || table.kind().equals("foreign table")
                                || (table.derived() && table.kind().equals("table")))
                || !statement.model().scopes().stream()
                        .allMatch(scope -> conditionsCannotFail(scope)
                                && (onlyConditionsAreEarly || computesNothingEarly(scope))
                                && !(showsPlanning && hasColumnBesideTotal(scope.block())));
    }

    private boolean hasColumnBesideTotal(SelectBlock block) {
        return block.grouping().keys().isEmpty()
                && block.expressions().stream().anyMatch(value -> safe.isAggregate(value, block))
                && !block.items().stream().allMatch(item -> safe.isAggregate(item.value(), block));
    }

    private boolean conditionsCannotFail(QueryScope scope) {
        SelectBlock block = scope.block();
        FromClause from = block.from();
        return from.regular()
                && !from.natural()
                && from.sources().stream().noneMatch(RowSource.Opaque.class::isInstance)
                && from.using().stream().allMatch(name -> safe.joinsBy(name, block))
                && block.conditions().stream()
                        .flatMap(condition -> condition.conjuncts().stream())
                        .allMatch(condition -> testsAggregate(condition, block) || safe.cannotFail(condition, scope));
    }

    private boolean testsAggregate(SqlExpression condition, SelectBlock block) {
        return condition instanceof SqlExpression.Comparison test
                && safe.isAggregate(test.left(), block)
                && test.right().stream().allMatch(SqlExpression.Constant.class::isInstance)
                && statement.model().scopeOf(block).role() == QueryScope.Role.RESULT;
    }

    private boolean computesNothingEarly(QueryScope scope) {
        SelectBlock block = scope.block();
        boolean result = scope.role() == QueryScope.Role.RESULT;
        Predicate<SqlExpression> simple = value -> SafeConditions.isInert(value) || safe.isAggregate(value, block);
        List<SqlExpression> keys = Stream.concat(block.sortKeys().stream(), block.grouping().keys().stream())
                .toList();
        // A subquery in the result is worked out last, unless the rows are sorted or grouped by it.
        boolean itemsComeLast = result
                && !block.distinct()
                && statement.model().scopes().stream()
                                .filter(other -> other.role() == QueryScope.Role.RESULT)
                                .count()
                        == 1
                && keys.stream().allMatch(key -> key instanceof SqlExpression.Name name && safe.isStored(name, block));
        boolean limitIsLate = result || !scope.isLimited();
        return limitIsLate
                && keys.stream().allMatch(simple)
                && (result
                        ? block.others().stream()
                                .flatMap(other -> other.all().stream())
                                .allMatch(BarrierNeed::isCount)
                        : block.others().isEmpty())
                && block.items().stream()
                        .map(SelectBlock.Item::value)
                        .allMatch(value ->
                                simple.test(value) || (itemsComeLast && value instanceof SqlExpression.Subquery));
    }

    /** The parts of a LIMIT that does not depend on any row. */
    private static boolean isCount(SqlExpression part) {
        return part instanceof SqlExpression.Constant || part instanceof SqlExpression.Computed;
    }
}
