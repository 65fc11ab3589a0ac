package dev.tollgate.sql.internal.guard;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What goes with a statement that was rewritten for one caller.
 *
 * @param values of the parameters that the filters brought
 * @param session the settings of its transaction, the role among them
 * @param limited whether the caller has only part of what it reads, so that plans and details are withheld
 * @param checksRows whether its first column is ours, and tells for each written row that it is the caller's
 * @param ownRows where the engine cannot return that column, a count that must grow by each inserted row
 */
public record CallerBinding(
        Map<String, Object> values,
        Map<String, String> session,
        boolean limited,
        boolean checksRows,
        @Nullable Count ownRows) {
    public static final CallerBinding NONE = new CallerBinding(Map.of(), Map.of(), false, false, null);

    public record Count(String sql, List<Object> values) {}
}
