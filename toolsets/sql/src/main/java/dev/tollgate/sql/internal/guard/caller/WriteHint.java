package dev.tollgate.sql.internal.guard.caller;

import java.util.Optional;
import java.util.function.Predicate;

/**
 * Where a write's changes are expected, by its text. The database's check looks there first.
 *
 * @param window a condition that holds for each changed row both before and after, or empty for any row
 * @param risingKey a column in which each new row is expected to be the greatest so far, outside the window too
 * @param mayAssign whether it may change a column of rows that exist
 * @param keepsOwners whether it adds no row, and changes no column that decides whose a row is
 */
public record WriteHint(
        String window,
        Optional<String> risingKey,
        boolean mayDelete,
        Predicate<String> mayAssign,
        boolean keepsOwners) {
    /** Nothing is known. */
    public static final WriteHint NONE = new WriteHint("", Optional.empty(), true, column -> true, false);

    /** The same for a write that may delete rows, whatever its text says. */
    public WriteHint deleting() {
        return new WriteHint("", Optional.empty(), true, mayAssign, keepsOwners);
    }

    /** The same for a write that may set any column, whatever its text says. */
    public WriteHint assigningAny() {
        return new WriteHint(window, risingKey, mayDelete, column -> true, keepsOwners);
    }
}
