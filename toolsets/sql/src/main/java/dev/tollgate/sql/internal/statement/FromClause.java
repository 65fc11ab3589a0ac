package dev.tollgate.sql.internal.statement;

import java.util.List;

/**
 * What a block reads, with its joins flattened.
 *
 * @param conditions those after ON
 * @param using the names after USING, in lower case
 * @param regular whether each source keeps its label and its columns, and a row's part in the result does not depend on
 *     the rows around it, as it does in a sample or a pivot
 * @param enclosed the sources within a pivot or a labelled join, which has a row and column names of its own
 */
public record FromClause(
        List<RowSource> sources,
        List<SqlExpression> conditions,
        List<String> using,
        boolean natural,
        boolean regular,
        List<RowSource> enclosed) {
    public static final FromClause NONE = new FromClause(List.of(), List.of(), List.of(), false, true, List.of());

    public static FromClause of(RowSource source) {
        return new FromClause(List.of(source), List.of(), List.of(), false, true, List.of());
    }

    /** What a join says of how its two sides match. */
    public static FromClause matching(List<SqlExpression> conditions, List<String> using, boolean natural) {
        return new FromClause(List.of(), conditions, using, natural, true, List.of());
    }

    public static FromClause joining(List<FromClause> parts) {
        return new FromClause(
                parts.stream().flatMap(part -> part.sources.stream()).toList(),
                parts.stream().flatMap(part -> part.conditions.stream()).toList(),
                parts.stream().flatMap(part -> part.using.stream()).toList(),
                parts.stream().anyMatch(FromClause::natural),
                parts.stream().allMatch(FromClause::regular),
                parts.stream().flatMap(part -> part.enclosed.stream()).toList());
    }

    public FromClause irregular() {
        return new FromClause(sources, conditions, using, natural, false, enclosed);
    }

    /** This clause as the inside of a pivot or a labelled join. */
    public FromClause enclose() {
        return new FromClause(sources, conditions, using, natural, false, sources);
    }

    /** Whether a table's columns can be reached under other names than their own. */
    public boolean renamesColumnsOf(TableReference table) {
        return table.renamesColumns() || enclosed.contains(table);
    }
}
