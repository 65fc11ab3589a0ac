package dev.tollgate.sql.internal.guard;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the operator allows.
 *
 * @param allowedTables null for all tables
 */
public record GuardRules(
        @Nullable List<NamePattern> allowedTables,
        List<NamePattern> deniedColumns,
        List<NamePattern> allowedFunctions,
        CallerRules byCaller) {

    public GuardRules with(CallerRules rules) {
        return new GuardRules(allowedTables, deniedColumns, allowedFunctions, rules);
    }

    /** Whether the operator has allowed a function of PostgreSQL itself, whatever its arguments. */
    boolean listsFunction(String name) {
        return allowedFunctions.stream().anyMatch(pattern -> pattern.matchesEnd("pg_catalog", name));
    }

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
                CallerRules.NONE);
    }
}
