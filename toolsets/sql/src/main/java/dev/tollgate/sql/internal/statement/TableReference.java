package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.List;

/**
 * A dotted name that stands where a table can.
 *
 * @param alias the name after it, in lower case, or empty
 * @param renamesColumns whether the alias has a column list
 */
public record TableReference(
        int first, int last, Binding binding, String alias, String label, boolean renamesColumns, Use use)
        implements RowSource {
    /** What the name stands for. */
    public enum Binding {
        TABLE,
        CTE,
        /** A CTE's name, in a place where some engines or versions take a table of that name instead. */
        EITHER
    }

    public enum Use {
        READ,
        WRITE
    }

    public List<SqlToken> name(SqlText sql) {
        return sql.name(first, last);
    }

    /** The token of its alias, or else of its own name. Only for a reference that renames no columns. */
    public int labelToken(SqlText sql) {
        int end = new TableClause(sql, this).endOfAlias();
        return alias.isEmpty() ? last : end;
    }

    /** Edits that put a query in the place of this table, under the same name. */
    public List<Edit> replacedBy(String query, SqlText sql) {
        return new TableClause(sql, this).replacedBy(query);
    }
}
