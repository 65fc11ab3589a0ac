package dev.tollgate.sql.internal.guard;

import dev.tollgate.sql.internal.catalog.Table;
import java.util.Optional;

/** What row filters and masks must know of an engine. Each engine answers every question itself. */
public interface FilterRules {
    /** How an upsert is kept from another caller's row. */
    enum ConflictGuard {
        /** A condition, which the engine tests before it works out the new values. */
        CONDITION,
        /** The engine works out the values first, so each needs the condition too. The clause takes no subquery. */
        CONDITION_AND_VALUES,
        /** The clause has no condition, so a first assignment fails on such a row. */
        FAILING_ASSIGNMENT
    }

    /** A regular expression for the text of a number. */
    String NUMBER_TEXT = "'^-?[0-9]{1,40}([.][0-9]+)?([eE][-+]?[0-9]{1,2})?$'";

    /** The same for a date, with or without a time. */
    String MOMENT_TEXT = "'^[0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9:.]+(Z|[-+][0-9:]+)?)?$'";

    /** A query of the rows that fit a condition, into which the planner moves nothing from outside. */
    String barrier(String query, String condition);

    /** {@link ValueKind#OTHER} unless no comparison within the kind can fail on any value of the column. */
    ValueKind kindOf(Table.Column column);

    /** Whether a string is converted to the type of the column that it is compared with before any row is read. */
    boolean convertsLiteralsFirst();

    /** Whether a column may be converted, row by row, to the type of a parameter. */
    boolean convertsColumnsToParameters();

    /** Whether a text that is compared with a number may be cut or rounded to one, without an error. */
    boolean roundsText();

    /** Whether a boolean or a number of this class can be bound as it is. Any other goes as text. */
    boolean bindsAsItIs(Object value);

    boolean hasQuestionMarkOperators();

    /** Whether planning a query may fail on a stored value. */
    boolean readsRowsWhilePlanning();

    /** A name in quotes that the engine never takes for a string. */
    String strictName(String name);

    /** NULL in the type of a column, which is given as SQL too. */
    String typedNull(Table.Column column, String reference);

    /**
     * A condition that writing a value to a column would store the same as writing what its mask shows, however the two
     * are spelt. It must not fail where the mask shows what the column could not hold.
     */
    String storesAlike(String shown, String shownType, String written, Table.Column column);

    /** The type to cast a column's new value to, where a CASE would otherwise convert the stored value beside it. */
    Optional<String> assignedType(Table.Column column);

    /** Whether an assignment sees the new values of those before it. */
    boolean assignsInOrder();

    /** The function that names a value's type, where an expression has none before it is run. */
    Optional<String> typeFunction();

    ConflictGuard conflictGuard();

    /** Whether a write can read its own target only through a {@link #barrier}. */
    boolean hidesTargetFromSubqueries();

    /** Whether a write's subqueries run only on rows that have passed a filter which has subqueries itself. */
    boolean filtersBeforeSubqueries();
}
