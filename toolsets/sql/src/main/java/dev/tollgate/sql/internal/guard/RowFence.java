package dev.tollgate.sql.internal.guard;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlDialect.Trait;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parts of keeping a query to one caller's rows that tables and semantic models share. */
public final class RowFence {
    private static final int MAX_LISTED = 1000;

    private final SqlDialect dialect;
    private final String prefix;
    private final Map<String, Object> values = new HashMap<>();

    /** @param prefix starts the names of the parameters that this makes */
    public RowFence(SqlDialect dialect, String prefix) {
        this.dialect = dialect;
        this.prefix = prefix;
    }

    /** What to bind, by name. */
    public Map<String, Object> values() {
        return Collections.unmodifiableMap(values);
    }

    /**
     * No engine moves a condition into a query that has a limit or an offset. PostgreSQL's planner also tries the
     * agent's operators on the values in a column's statistics, unless the column comes from a UNION.
     */
    public String around(String query, String condition) {
        return query + " WHERE " + condition
                + (dialect.has(Trait.ROW_TYPES)
                        ? " UNION ALL " + query + " WHERE false OFFSET 0"
                        : dialect.has(Trait.SQLITE_TOKENS) ? " LIMIT -1 OFFSET 0" : " LIMIT 1000000000000000000");
    }

    /** The parameters that take the place of a condition's token. Only {@code IN (:name)} takes a list. */
    public String bind(SqlText condition, int token, Object value) {
        boolean listed = condition.at(token - 2).is("in")
                && condition.at(token - 1).is("(")
                && condition.at(token + 1).is(")");
        if (!listed || !(value instanceof List<?> items)) {
            return parameter(value);
        }
        if (items.size() > MAX_LISTED) {
            throw CallerRewrite.refusal(
                    "A claim of this caller lists over " + MAX_LISTED + " values, which is the limit.");
        }
        return items.isEmpty() ? " NULL " : items.stream().map(this::parameter).collect(Collectors.joining(","));
    }

    /** A placeholder of the agent's would take the value that is meant for a filter. */
    public void refusePlaceholders(SqlText sql) {
        for (SqlToken token : sql.tokens()) {
            boolean placeholder =
                    token.word().startsWith("$") || (token.word().contains("?") && !dialect.has(Trait.ROW_TYPES));
            if (placeholder || token.lowerText().startsWith(prefix)) {
                throw ToolException.invalidArguments(
                        "\"" + token.text() + "\" cannot be used here. Write the value itself, or another name.");
            }
        }
    }

    /** Numbers and booleans go as text: MySQL and DuckDB would cast everyone's rows to compare a column of text with one. */
    private String parameter(@Nullable Object value) {
        if (value == null || value instanceof Map || value instanceof List) {
            throw CallerRewrite.refusal(
                    "A claim of this caller is not one value, as a row filter needs it. Tell the user.");
        }
        String name = prefix + values.size();
        boolean stays = dialect.has(Trait.SQLITE_TOKENS)
                ? value instanceof Boolean || value instanceof Long
                : value instanceof Boolean && dialect.has(Trait.ROW_TYPES);
        values.put(name, stays ? value : text(value));
        return " :" + name + " ";
    }

    private static String text(Object value) {
        if (value instanceof Boolean truth) {
            return truth ? "1" : "0";
        }
        return value instanceof BigDecimal number && Math.abs(number.scale()) < 100
                ? number.toPlainString()
                : value.toString();
    }
}
