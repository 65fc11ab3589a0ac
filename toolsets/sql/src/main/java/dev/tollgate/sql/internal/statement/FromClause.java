package dev.tollgate.sql.internal.statement;

import java.util.List;

/**
 * What a block reads, with its joins flattened.
 *
 * @param conditions those after ON
 * @param using the names after USING, in lower case
 * @param regular whether each source keeps its label and its columns, and a row's part in the result does not depend on
 *     the rows around it, as it does in a sample or a pivot
 */
public record FromClause(
        List<RowSource> sources, List<SqlExpression> conditions, List<String> using, boolean natural, boolean regular) {
    public static final FromClause NONE = new FromClause(List.of(), List.of(), List.of(), false, true);

    public static FromClause of(RowSource source) {
        return new FromClause(List.of(source), List.of(), List.of(), false, true);
    }

    public static FromClause joining(List<FromClause> parts) {
        return new FromClause(
                parts.stream().flatMap(part -> part.sources.stream()).toList(),
                parts.stream().flatMap(part -> part.conditions.stream()).toList(),
                parts.stream().flatMap(part -> part.using.stream()).toList(),
                parts.stream().anyMatch(FromClause::natural),
                parts.stream().allMatch(FromClause::regular));
    }

    public FromClause irregular() {
        return new FromClause(sources, conditions, using, natural, false);
    }
}
