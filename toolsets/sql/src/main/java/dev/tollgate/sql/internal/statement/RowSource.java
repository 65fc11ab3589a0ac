package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.util.List;

/** One entry of a FROM clause. */
public sealed interface RowSource permits TableReference, RowSource.Derived, RowSource.Opaque {
    /** The {@link SqlDialect#key} of the name by which its columns are qualified, or empty. */
    String label();

    record Derived(String label, SqlQuery query) implements RowSource {}

    /** A function, a pivot or the alias of a join: its columns are unknown. */
    record Opaque(String label, List<SqlExpression> expressions) implements RowSource {}
}
