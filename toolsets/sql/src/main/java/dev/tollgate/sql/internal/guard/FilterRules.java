package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.statement.SqlWrite;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** What row filters and masks must know of an engine. Each engine answers every question itself. */
public interface FilterRules {
    /** How an upsert is kept from another caller's row. */
    enum ConflictGuard {
        /** A condition, which the engine tests before it works out the new values. */
        CONDITION,
        /**
         * The engine may work out parts of the clause on any row in the way. So a condition fails on another caller's
         * row, and no failure is told apart from that one. The clause takes no subquery.
         */
        FAILING_CONDITION,
        /** The clause has no condition, so a first assignment fails on such a row. */
        FAILING_ASSIGNMENT
    }

    /** The text before and after a value. */
    record Conversion(String opening, String closing) {
        public static final Conversion NONE = new Conversion("", "");

        public static Conversion cast(String type) {
            return new Conversion("CAST(", " AS " + type + ")");
        }

        public String of(String value) {
            return opening + value + closing;
        }
    }

    /** A regular expression for the text of a number. */
    String NUMBER_TEXT = "'^-?[0-9]{1,40}([.][0-9]+)?([eE][-+]?[0-9]{1,2})?$'";

    /** The same for a date, with or without a time. */
    String MOMENT_TEXT = "'^[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9:.]+(Z|[-+][0-9:]+)?)?$'";

    /** A query of the rows that fit a condition, into which the planner moves nothing from outside. */
    String barrier(String query, String condition);

    /**
     * Gives an expression for a copy of a value. Present if the engine may try a function on every value that is stored with
     * a row's own, even those of rows that were filtered out. A {@link #barrier} gives copies then.
     */
    Optional<UnaryOperator<String>> valueCopy();

    /** {@link ValueKind#OTHER} unless no comparison within the kind can fail on any value of the column. */
    ValueKind kindOf(Table.Column column);

    /** Whether a string is converted to the type of the column that it is compared with before any row is read. */
    boolean convertsLiteralsFirst();

    /** Whether a column may be converted, row by row, to the type of a parameter. */
    boolean convertsColumnsToParameters();

    /** Whether a text that is compared with a number may be cut or rounded to one, without an error. */
    boolean roundsText();

    /** Makes a filter's parameter a number, or else NULL, wherever the value that it is compared with is a number. */
    Conversion orderedAgainst(String parameter, String other);

    /** Whether a boolean or a number of this class can be bound as it is. Any other goes as text. */
    boolean bindsAsItIs(Object value);

    boolean hasQuestionMarkOperators();

    /** Whether planning a query may fail on a stored value. */
    boolean readsRowsWhilePlanning();

    /** Whether a query that calls this function may show a row that was read while planning, though a condition rejected it. */
    boolean showsRowsOfPlanning(String function);

    /** Whether assigning a column its own value leaves the rest of an upsert as it was. */
    boolean ignoresSelfAssignment(Table.Column column);

    /** A name in quotes that the engine never takes for a string. */
    String strictName(String name);

    /** NULL in the type of a column, which is given as SQL too. */
    String typedNull(Table.Column column, String reference);

    /** A condition which shows that a written value is what a column's mask shows, however the two are spelt. */
    String storesAlike(String shown, String shownType, String written, Table.Column column);

    /** Whether {@link #storesAlike} holds for every form in which an application may write back what it read. */
    boolean comparesExactly(Table.Column column, String shownType);

    /** Whether an INSERT may shorten or replace a value that does not fit its column, rather than fail. */
    boolean altersNewValues(Table.Column column, SqlWrite.Resolution resolution);

    /** An expression that is 0 if the given one is. If that is 1, it fails with a value that is out of range. */
    String overflowUnlessZero(String zeroOrOne);

    /**
     * The conversion to a type that holds each of the column's values exactly. It is applied to a stored and a new value
     * that share a CASE, or else the new one's type would decide how the stored one is converted.
     */
    Conversion carrier(Table.Column column);

    /** An expression that is 1 if the {@link #carrier} converts a value otherwise than an assignment would, and else 0. Empty if it never does. */
    Optional<String> carriesOtherwise(String written, Table.Column column);

    /** The row id by which a write must pick its rows from behind a barrier, if a CASE does not keep its condition from others. */
    Optional<String> picksRowsBy();

    /** Whether an assignment sees the new values of those before it. */
    boolean assignsInOrder();

    /** Whether an upsert counts a row twice if it changes it, and otherwise once. */
    boolean countsChangedRowsTwice();

    /** The function that names a value's type, where an expression has none before it is run. */
    Optional<String> typeFunction();

    ConflictGuard conflictGuard();

    /** Whether a write can read its own target only through a {@link #barrier}. */
    boolean hidesTargetFromSubqueries();

    /** Whether a write's subqueries run only on rows that have passed a filter which has subqueries itself. */
    boolean filtersBeforeSubqueries();
}
