package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The values that conditions of the operator's take from one caller, as parameters. Not thread-safe. */
public final class BoundValues {
    private static final int MAX_LISTED = 1000;
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,65}(\\.\\d{1,30})?");

    private final FilterRules engine;
    private final String prefix;
    private final Map<String, Object> values = new HashMap<>();

    /** @param prefix starts the names of the parameters that this makes */
    public BoundValues(FilterRules engine, String prefix) {
        this.engine = engine;
        this.prefix = prefix;
    }

    /** What to bind, by name. */
    public Map<String, Object> values() {
        return Collections.unmodifiableMap(values);
    }

    /**
     * The parameters that take the place of a condition's token. Only {@code IN (:name)} takes a list.
     *
     * @param comparedWith the kind that the value must be exactly, if it is a number's
     */
    public String bind(SqlText condition, int token, Object value, ValueKind comparedWith) {
        boolean listed = condition.at(token - 2).is("in")
                && condition.at(token - 1).is("(")
                && condition.at(token + 1).is(")");
        if (!listed || !(value instanceof List<?> items)) {
            return parameter(value, comparedWith);
        }
        if (items.size() > MAX_LISTED) {
            throw CallerRewrite.refusal(
                    "A claim of this caller lists over " + MAX_LISTED + " values, which is the limit.");
        }
        return items.isEmpty()
                ? " NULL "
                : items.stream().map(item -> parameter(item, comparedWith)).collect(Collectors.joining(","));
    }

    /** A placeholder of the agent's would take the value that is meant for a filter. */
    public void refusePlaceholders(SqlText sql) {
        for (SqlToken token : sql.tokens()) {
            boolean placeholder =
                    token.word().startsWith("$") || (token.word().contains("?") && !engine.hasQuestionMarkOperators());
            if (placeholder || token.lowerText().startsWith(prefix)) {
                throw ToolException.invalidArguments(
                        "\"" + token.text() + "\" cannot be used here. Write the value itself, or another name.");
            }
        }
    }

    /** Most values go as text: an engine may cast everyone's rows to compare a column of text with a number. */
    private String parameter(@Nullable Object value, ValueKind comparedWith) {
        if (value == null || value instanceof Map || value instanceof List) {
            throw CallerRewrite.refusal(
                    "A claim of this caller is not one value, as a row filter needs it. Tell the user.");
        }
        String name = prefix + values.size();
        values.put(
                name,
                comparedWith.isNumber()
                        ? number(text(value), comparedWith)
                        : engine.bindsAsItIs(value) ? value : text(value));
        return " :" + name + " ";
    }

    private static Object number(String text, ValueKind kind) {
        BigDecimal number = NUMBER.matcher(text).matches() ? new BigDecimal(text) : null;
        boolean whole = number != null && number.stripTrailingZeros().scale() <= 0;
        if (number == null || (kind == ValueKind.WHOLE && !whole)) {
            throw CallerRewrite.refusal(
                    "A claim of this caller is not a number of the kind that a row filter needs. Tell the user.");
        }
        return whole && number.toBigInteger().bitLength() < Long.SIZE ? (Object) number.longValue() : number;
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
