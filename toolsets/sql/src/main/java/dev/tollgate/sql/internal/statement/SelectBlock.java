package dev.tollgate.sql.internal.statement;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One SELECT with its clauses. The values of a VALUES list are the items of a block too.
 *
 * @param laterConditions those of HAVING and QUALIFY
 * @param others the expressions of all other clauses
 */
public record SelectBlock(
        List<Item> items,
        boolean distinct,
        FromClause from,
        Optional<SqlExpression> where,
        Grouping grouping,
        List<SqlExpression> laterConditions,
        List<SqlExpression> sortKeys,
        List<SqlExpression> others) {
    /** @param alias in lower case, or empty */
    public record Item(SqlExpression value, String alias) {}

    /** @param start the first token of the first key, or -1 if the parser does not tell */
    public record Grouping(int start, List<SqlExpression> keys) {
        public static final Grouping NONE = new Grouping(-1, List.of());
    }

    /** A block that only gives its expressions a scope. */
    public static SelectBlock of(
            List<Item> items, FromClause from, Optional<SqlExpression> where, List<SqlExpression> others) {
        return new SelectBlock(items, false, from, where, Grouping.NONE, List.of(), List.of(), others);
    }

    /** Those of WHERE, ON, HAVING and QUALIFY. */
    public List<SqlExpression> conditions() {
        List<SqlExpression> conditions = new ArrayList<>(from.conditions());
        where.ifPresent(conditions::add);
        conditions.addAll(laterConditions);
        return conditions;
    }

    /** Every expression at any depth, apart from the parts of subqueries. */
    public List<SqlExpression> expressions() {
        List<SqlExpression> all = conditions();
        items.forEach(item -> all.add(item.value()));
        all.addAll(grouping.keys());
        all.addAll(sortKeys);
        all.addAll(others);
        for (RowSource source : from.sources()) {
            if (source instanceof RowSource.Opaque opaque) {
                all.addAll(opaque.expressions());
            }
        }
        for (int i = 0; i < all.size(); i++) {
            all.addAll(all.get(i).parts());
        }
        return all;
    }
}
