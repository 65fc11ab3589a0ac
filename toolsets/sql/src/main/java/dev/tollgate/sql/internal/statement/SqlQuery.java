package dev.tollgate.sql.internal.statement;

import java.util.List;
import java.util.OptionalInt;

/**
 * A query.
 *
 * @param blocks the operands of its set operations at any depth, or its one SELECT or VALUES
 * @param others what its ORDER BY and LIMIT hold, where that belongs to no block
 * @param limited whether it, or any operand, has a LIMIT, OFFSET or FETCH
 * @param count the token of its last clause, if that is LIMIT and a constant
 * @param takesLimit whether a LIMIT may follow it, and would hold for the whole
 */
public record SqlQuery(
        List<Cte> with,
        List<SelectBlock> blocks,
        List<SqlExpression> others,
        boolean limited,
        OptionalInt count,
        boolean takesLimit)
        implements SqlCommand {}
