package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A value or a condition. Only the forms that the guard reasons about have a type; all others are {@link Computed}. */
public sealed interface SqlExpression {
    /** What it is made of, apart from the parts of a subquery. */
    List<SqlExpression> parts();

    /** Its tokens, for a value whose place the parser tells; else none. */
    default TokenRange range() {
        return TokenRange.NONE;
    }

    /** Itself, and its parts at any depth. */
    default List<SqlExpression> all() {
        List<SqlExpression> all = new ArrayList<>(List.of(this));
        for (int i = 0; i < all.size(); i++) {
            all.addAll(all.get(i).parts());
        }
        return all;
    }

    /** The conditions that must all hold for it to hold. */
    default List<SqlExpression> conjuncts() {
        return this instanceof And and
                ? and.parts().stream()
                        .flatMap(part -> part.conjuncts().stream())
                        .toList()
                : List.of(this);
    }

    /** An expression with nothing in it. */
    sealed interface Leaf extends SqlExpression {
        @Override
        default List<SqlExpression> parts() {
            return List.of();
        }
    }

    /** A dotted name: a column, a label, a whole row, or a function that needs no brackets. */
    record Name(int first, int last) implements Leaf {
        @Override
        public TokenRange range() {
            return new TokenRange(first, last);
        }

        public boolean isQualified() {
            return last > first;
        }

        /** The token before the last dot. */
        public int qualifier() {
            return last - 2;
        }
    }

    /** A literal or a parameter. Of two tokens, the first is a minus sign, {@code DATE} or {@code TIMESTAMP}. */
    record Constant(int first, int last) implements Leaf {
        @Override
        public TokenRange range() {
            return new TokenRange(first, last);
        }
    }

    /** The word {@code DEFAULT}. */
    record Default() implements Leaf {}

    /**
     * Columns that are not named.
     *
     * @param range empty unless it is just {@code *} or {@code t.*}
     * @param qualifier the {@link SqlDialect#key} of its table's label, or empty
     */
    record Star(TokenRange range, String qualifier) implements Leaf {}

    /** @param name in lower case; {@code count(*)} has no parts */
    record Call(String name, List<SqlExpression> parts, TokenRange range) implements SqlExpression {}

    /** Several values in brackets. */
    record Row(List<SqlExpression> parts) implements SqlExpression {}

    /** @param mayHaveManyRows whether it is the whole list after IN, where a second row is no error */
    record Subquery(SqlQuery query, TokenRange range, boolean mayHaveManyRows) implements Leaf {}

    record Exists(Subquery subquery) implements SqlExpression {
        @Override
        public List<SqlExpression> parts() {
            return List.of(subquery);
        }
    }

    record And(List<SqlExpression> parts) implements SqlExpression {}

    record Or(List<SqlExpression> parts) implements SqlExpression {}

    record Not(SqlExpression condition) implements SqlExpression {
        @Override
        public List<SqlExpression> parts() {
            return List.of(condition);
        }
    }

    /** @param right none for {@code IS NULL}, two for {@code BETWEEN}, and for {@code IN} its values or its subquery */
    record Comparison(Operator operator, SqlExpression left, List<SqlExpression> right) implements SqlExpression {
        @Override
        public List<SqlExpression> parts() {
            return Stream.concat(Stream.of(left), right.stream()).toList();
        }
    }

    record Computed(List<SqlExpression> parts, TokenRange range) implements SqlExpression {}

    enum Operator {
        EQUAL("="),
        UNEQUAL("<>"),
        LESS("<"),
        AT_MOST("<="),
        GREATER(">"),
        AT_LEAST(">="),
        IN("IN"),
        BETWEEN("BETWEEN"),
        LIKE("LIKE"),
        IS_NULL("IS NULL"),
        NOT_DISTINCT("IS NOT DISTINCT FROM");

        private final String spelling;

        Operator(String spelling) {
            this.spelling = spelling;
        }

        public String spelling() {
            return spelling;
        }
    }
}
