package dev.tollgate.sql.internal.guard;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the operator allows to every caller.
 *
 * @param allowedTables null for all tables
 * @param byCaller whether row filters, masks or a session hold as well
 */
public record GuardRules(
        @Nullable List<NamePattern> allowedTables,
        List<NamePattern> deniedColumns,
        List<NamePattern> allowedFunctions,
        boolean byCaller) {
    /** @throws ConfigException if a name is malformed */
    public static GuardRules of(
            @Nullable List<String> tables, @Nullable List<String> columns, @Nullable List<String> functions) {
        if (tables != null && tables.isEmpty()) {
            throw new ConfigException(
                    "allowed_tables", "allowed_tables is empty. List the tables, or leave the key out to allow all.");
        }
        return new GuardRules(
                tables == null ? null : NamePattern.parseAll("allowed_tables", tables, 2, "orders or sales.*"),
                NamePattern.parseAll("denied_columns", requireNonNullElse(columns, List.of()), 3, "users.password"),
                NamePattern.parseAll("allowed_functions", requireNonNullElse(functions, List.of()), 2, "sales.margin"),
                false);
    }

    public GuardRules byCaller(boolean byCaller) {
        return new GuardRules(allowedTables, deniedColumns, allowedFunctions, byCaller);
    }

    public GuardRules withoutTables() {
        return new GuardRules(List.of(), List.of(), allowedFunctions, false);
    }

    /** @param bare whether an entry without a schema counts */
    public boolean listsFunction(String schema, String name, boolean bare) {
        return allowedFunctions.stream()
                .anyMatch(pattern -> (bare || pattern.size() == 2) && pattern.matchesEnd(schema, name));
    }
}
