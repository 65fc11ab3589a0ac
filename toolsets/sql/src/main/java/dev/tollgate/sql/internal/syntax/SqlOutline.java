package dev.tollgate.sql.internal.syntax;

import java.util.List;
import java.util.Set;

/**
 * All that a statement refers to. Positions are token indexes, so one outline serves every statement of its shape.
 *
 * @param types the first token of each type that a value is cast to
 * @param functionSources the names, in lower case, under which the results of functions stand in a FROM clause
 * @param querySources the same for subqueries and bracketed joins
 */
public record SqlOutline(
        List<Reference> references,
        List<Call> calls,
        List<Integer> types,
        Set<String> functionSources,
        Set<String> querySources,
        boolean writes) {

    /** What a name in a FROM clause stands for. */
    public enum Binding {
        TABLE,
        CTE,
        /** A CTE's name, in a place where some engines or versions take a table of that name instead. */
        EITHER
    }

    /** What a statement does to a table. */
    public enum Use {
        READ,
        /** Deletes rows, or sets columns that it names. */
        WRITE_NAMED,
        /** Any write that is not known to be of the other kind: it may set or test every column. */
        WRITE_ANY
    }

    /**
     * A dotted name that stands where a table can.
     *
     * @param alias the name after it, in lower case, or empty
     * @param renamesColumns whether the alias has a column list
     */
    public record Reference(int first, int last, Binding binding, String alias, boolean renamesColumns, Use use) {
        /** Edits that put a query in the place of this table, under the same name. */
        public List<SqlText.Edit> replacedBy(String query, SqlText sql) {
            return new TableClause(sql, this).replacedBy(query);
        }
    }

    /**
     * A name that may be a function, in lower case.
     *
     * @param schema empty if none was written
     * @param syntax whether the word is part of SQL itself or a type, unless somebody defined a function of that name
     */
    public record Call(String schema, String name, boolean syntax, boolean inFrom) {}
}
