package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.util.List;
import java.util.Optional;

/** An INSERT, UPDATE, DELETE or MERGE. */
public sealed interface SqlWrite extends SqlCommand {
    /** The tables that it may change. */
    List<TableReference> targets();

    /** Its own sources and expressions, which can see the targets' columns. The items are those of RETURNING. */
    SelectBlock block();

    /** What it does about a row that is in its way. */
    enum Resolution {
        FAIL,
        IGNORE,
        REPLACE
    }

    /** An expression with its place in the text. */
    record Clause(SqlExpression expression, TokenRange range) {}

    /**
     * {@code a = 1}, or {@code (a, b) = ...}.
     *
     * @param values one for each column, or else one for them all
     */
    record Assignment(List<SqlExpression.Name> columns, List<Clause> values) {}

    /**
     * The place of a WHERE clause.
     *
     * @param after the token that the word WHERE follows, or would follow
     */
    record Where(Optional<Clause> condition, int after) {}

    /** Where an INSERT takes its rows from. */
    sealed interface Rows {
        /** A VALUES list. The one row of {@code DEFAULT VALUES} or {@code INSERT ... SET} counts as one too. */
        record Listed(List<List<Clause>> rows) implements Rows {}

        record Selected(SqlQuery query, TokenRange range) implements Rows {}
    }

    /**
     * {@code ON CONFLICT} or {@code ON DUPLICATE KEY}.
     *
     * @param assignments none for {@code DO NOTHING}
     * @param where empty if the clause can have none
     * @param incoming the {@link SqlDialect#key} of the label of the row that was to be inserted, or empty
     */
    record Conflict(boolean namesConstraint, List<Assignment> assignments, Optional<Where> where, String incoming) {}

    /** @param columns none if it fills the table's by position */
    record Insert(
            List<Cte> with,
            TableReference target,
            List<SqlExpression.Name> columns,
            Rows rows,
            Optional<Conflict> conflict,
            Resolution resolution,
            SelectBlock block)
            implements SqlWrite {
        @Override
        public List<TableReference> targets() {
            return List.of(target);
        }

        @Override
        public List<Assignment> assignments() {
            return conflict.map(Conflict::assignments).orElse(List.of());
        }

        @Override
        public boolean namesItsColumns() {
            boolean onlyDefaults =
                    rows instanceof Rows.Listed listed && listed.rows().equals(List.of(List.of()));
            return (onlyDefaults || !columns.isEmpty())
                    && resolution != Resolution.REPLACE
                    && conflict.filter(Conflict::namesConstraint).isEmpty();
        }
    }

    /**
     * An UPDATE, or with no assignments a DELETE.
     *
     * @param tables the target, or the join that holds the targets
     * @param otherTables those after FROM or USING, which are only read
     * @param tail its ORDER BY and LIMIT
     * @param joined whether {@code tables} is a join
     */
    record Change(
            List<Cte> with,
            List<TableReference> targets,
            TokenRange tables,
            boolean joined,
            TokenRange otherTables,
            List<Assignment> assignments,
            Where where,
            TokenRange tail,
            Resolution resolution,
            SelectBlock block)
            implements SqlWrite {
        public boolean deletes() {
            return assignments.isEmpty();
        }

        @Override
        public boolean namesItsColumns() {
            return resolution != Resolution.REPLACE;
        }
    }

    /** @param bySource whether it also acts on rows that its source lacks */
    record Merge(
            List<Cte> with,
            TableReference target,
            TokenRange into,
            TokenRange source,
            TokenRange condition,
            boolean bySource,
            List<Assignment> assignments,
            boolean namesItsColumns,
            SelectBlock block)
            implements SqlWrite {
        @Override
        public List<TableReference> targets() {
            return List.of(target);
        }
    }

    /** Those that change rows which exist. */
    List<Assignment> assignments();

    default List<SqlExpression.Name> assignedNames() {
        return assignments().stream()
                .flatMap(assignment -> assignment.columns().stream())
                .toList();
    }

    /** False if it may set or test a column that it does not name. */
    boolean namesItsColumns();
}
