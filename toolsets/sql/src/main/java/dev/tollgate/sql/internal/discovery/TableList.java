package dev.tollgate.sql.internal.discovery;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.NamePattern;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists the tables that a caller may see. A partitioned table stands for its partitions. */
public final class TableList {
    public static final int PAGE = 200;
    public static final int LARGEST_PAGE = 1000;
    private static final int LISTED_COMMENT = 200;
    private static final int LISTED_COLUMNS = 20;

    private TableList() {}

    static List<Table> tables(VisibleCatalog access) {
        return access.tables().stream()
                .filter(table -> access.partitioned(table).isEmpty())
                .toList();
    }

    /** How many partitions, at any depth, each listed table stands for. */
    static Map<Table, Integer> partitions(VisibleCatalog access) {
        Map<Table, Integer> counts = new HashMap<>();
        access.tables()
                .forEach(table -> access.partitioned(table).ifPresent(root -> counts.merge(root, 1, Integer::sum)));
        return counts;
    }

    /**
     * The answer of {@code list_tables}. Tables that match by a column alone come last.
     *
     * @param columnNames gives those of the tables, denied or not
     */
    public static Map<String, Object> page(
            VisibleCatalog access,
            String filter,
            Function<List<Table>, Map<Table, List<String>>> columnNames,
            long offset,
            long limit) {
        String pattern =
                filter.strip().toLowerCase(Locale.ROOT).replace('%', '*').replace("\"", "");
        Predicate<String> fits = text -> pattern.contains("*")
                ? NamePattern.glob(pattern, text.toLowerCase(Locale.ROOT))
                : text.toLowerCase(Locale.ROOT).contains(pattern);
        List<Table> all = tables(access);
        Map<Table, List<String>> names = pattern.replace("*", "").isEmpty() ? Map.of() : columnNames.apply(all);
        Map<Table, List<String>> columns = new HashMap<>();
        List<Table> tables = new ArrayList<>();
        List<Table> byColumn = new ArrayList<>();
        for (Table table : all) {
            List<String> matching = names.getOrDefault(table, List.of()).stream()
                    .filter(name -> fits.test(name) && !access.denies(table, name))
                    .limit(LISTED_COLUMNS)
                    .toList();
            if (!matching.isEmpty()) {
                columns.put(table, matching);
            }
            if (Stream.of(table.name(), table.schema() + "." + table.name(), table.comment())
                    .anyMatch(fits)) {
                tables.add(table);
            } else if (!matching.isEmpty()) {
                byColumn.add(table);
            }
        }
        tables.addAll(byColumn);
        Map<Table, Integer> partitions = partitions(access);
        List<Map<String, Object>> page = tables.stream()
                .skip(offset)
                .limit(limit)
                .map(table -> Json.object(
                        "name", access.catalog().spell(table),
                        "kind", table.kind(),
                        "comment", brief(table.comment()),
                        "partitions", partitions.get(table),
                        "matching_columns", columns.get(table)))
                .toList();
        long next = offset + page.size();
        return Json.object("tables", page, "total", tables.size(), "next_offset", next < tables.size() ? next : null);
    }

    private static @Nullable String brief(String comment) {
        return comment.codePointCount(0, comment.length()) > LISTED_COMMENT
                ? comment.substring(0, comment.offsetByCodePoints(0, LISTED_COMMENT)) + "…"
                : TableSchema.orNull(comment);
    }
}
