package dev.tollgate.sql;

import dev.tollgate.Principal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Ways to configure the tables of tenant-grammar.sql. Under each, the caller has all of item, and elsewhere org 1. */
enum TenantConfig {
    MASKED(true, Integer.MAX_VALUE),
    CAPPED(false, 2),
    /** Adds entries with wildcards that hide nothing, and takes the org from a list beside an OR. */
    PATTERNS(true, 3);

    /** The end of a stored card that its mask takes away. */
    static final String HIDDEN = "#x";

    private static final Map<String, Object> CLAIMS = Map.of("org", 1L, "orgs", List.of(1L, 77L), "user", "10");
    static final Principal CALLER = new Principal("agent", Set.of(), CLAIMS);
    /** Has the same rows, but each of its writes waits for approval. */
    static final Principal SUPERVISED = new Principal("trainee", Set.of("supervised"), CLAIMS);

    final boolean masks;
    final int cap;

    TenantConfig(boolean masks, int cap) {
        this.masks = masks;
        this.cap = cap;
    }

    SQLToolset toolset(String engine, String url, String oddTable) {
        SQLToolset.Builder builder = SQLToolset.builder(url).allowWrites(true).maxRows(10_000);
        if (cap < Integer.MAX_VALUE) {
            builder.maxRowsAffected(cap);
        }
        for (String table : engine.equals("postgres")
                ? List.of("sale", "prefs", "own_sales", "pay", oddTable, "visit")
                : List.of("sale", "prefs", "own_sales", "pay", oddTable)) {
            builder.rowFilter(
                    table,
                    this == PATTERNS ? "org IN (:v) OR org < -1" : "org = :v",
                    claim(this == PATTERNS ? "orgs" : "org"));
            mask(builder, table);
        }
        for (String table : List.of("team", "doc")) {
            builder.rowFilter(table, "org IN (SELECT m.org FROM team m WHERE m.note = :v)", claim("user"));
            mask(builder, table);
        }
        if (this == PATTERNS) {
            builder.rowFilter("*", "qty IS NULL OR qty > -1000", Map.of()).maskedColumn("*.qty", "qty");
        }
        return builder.build();
    }

    /** The mask leaves alone whatever a statement writes, so that a copy without it can give the same answers. */
    private void mask(SQLToolset.Builder builder, String table) {
        if (masks) {
            builder.maskedColumn(table + ".card", "replace(card, '" + HIDDEN + "', '')");
        }
    }

    private static Map<String, Function<Principal, @Nullable Object>> claim(String name) {
        return Map.of("v", caller -> caller.claims().get(name));
    }
}
