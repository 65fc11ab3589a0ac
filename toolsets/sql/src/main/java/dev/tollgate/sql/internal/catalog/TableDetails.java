package dev.tollgate.sql.internal.catalog;

import java.util.List;

/**
 * What is read about a table only when somebody asks for it.
 *
 * @param rowSecurity a sentence where the engine may hide rows, or empty
 */
public record TableDetails(List<Table.Key> keys, List<Index> indexes, String rowSecurity) {
    /**
     * @param columns names or expressions
     * @param method empty for the engine's usual one
     * @param where the condition of a partial index, or empty
     * @param definition text that names every column which the index uses, or empty if the engine does not tell
     */
    public record Index(
            String name,
            boolean primary,
            boolean unique,
            List<String> columns,
            String method,
            String where,
            String definition) {}
}
