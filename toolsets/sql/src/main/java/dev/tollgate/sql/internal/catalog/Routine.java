package dev.tollgate.sql.internal.catalog;

/**
 * A way to reach a function without writing a built-in one's name. Names are in lower case.
 *
 * @param spelling the function's name, or the operator or type that calls it
 */
public record Routine(Route route, String spelling, String schema, String name) {
    public enum Route {
        /** Defined by a user, and called by name. */
        CALL,
        /** Defined by an extension, whose overloads of built-in names count as built in. */
        EXTENSION,
        OPERATOR,
        CAST,
        /** Takes one value, so {@code (x).name} calls it. */
        FIELD,
        /** Takes one row, so {@code t.name} calls it. */
        ROW_FIELD
    }
}
