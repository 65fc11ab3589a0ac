package dev.tollgate.sql.internal;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.catalog.Catalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.Access;
import dev.tollgate.sql.internal.guard.NamePattern;
import dev.tollgate.sql.internal.result.Answer;
import dev.tollgate.sql.internal.syntax.Dialect;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes the tables that a caller may see. */
final class Schemas {
    static final int PAGE = 200;
    static final int LARGEST_PAGE = 1000;
    private static final int LISTED_COMMENT = 200;

    private Schemas() {}

    static Map<String, Object> list(Access access, String filter, long offset, long limit) {
        Catalog catalog = access.catalog();
        String pattern =
                filter.strip().toLowerCase(Locale.ROOT).replace('%', '*').replace("\"", "");
        List<Table> tables = access.tables().stream()
                .filter(table -> Stream.of(table.name(), table.schema() + "." + table.name(), table.comment())
                        .map(text -> text.toLowerCase(Locale.ROOT))
                        .anyMatch(text ->
                                pattern.contains("*") ? NamePattern.glob(pattern, text) : text.contains(pattern)))
                .toList();
        List<Map<String, Object>> page = tables.stream()
                .skip(offset)
                .limit(limit)
                .map(table -> Json.object(
                        "name", catalog.spell(table), "kind", table.kind(), "comment", brief(table.comment())))
                .toList();
        long next = offset + page.size();
        return Json.object("tables", page, "total", tables.size(), "next_offset", next < tables.size() ? next : null);
    }

    static Map<String, Object> describe(Access access, Table table, List<Table.Key> keys) {
        Catalog catalog = access.catalog();
        List<Table.Key> visible = keys.stream()
                .filter(key -> key.columns().stream().noneMatch(column -> access.denies(table, column)))
                .toList();
        List<Map<String, Object>> foreign = new ArrayList<>();
        for (Table.Key key : visible) {
            catalog.stored(key.target())
                    .filter(target -> access.allows(target)
                            && key.targetColumns().stream().noneMatch(column -> access.denies(target, column)))
                    .ifPresent(target -> foreign.add(Json.object(
                            "columns", key.columns(),
                            "references", catalog.spell(target),
                            "referenced_columns", key.targetColumns())));
        }
        List<List<String>> unique = columnsOf(visible, Table.Key.Kind.UNIQUE);
        return Json.object(
                "name", catalog.spell(table),
                "kind", table.kind(),
                "comment", orNull(table.comment()),
                "columns",
                        access.columns(table).stream()
                                .map(column -> column(column, catalog.dialect()))
                                .toList(),
                "primary_key",
                        columnsOf(visible, Table.Key.Kind.PRIMARY).stream()
                                .findFirst()
                                .orElse(List.of()),
                "unique_keys", unique.isEmpty() ? null : unique,
                "foreign_keys", foreign);
    }

    /** The answer to DESCRIBE of one table, or to SHOW TABLES if there is none. */
    static String asRows(Access access, List<Table> described, Answer answer) {
        List<String> names = described.isEmpty()
                ? List.of("name", "kind", "comment")
                : List.of("name", "type", "nullable", "default", "comment");
        Iterator<List<@Nullable Object>> rows = described.isEmpty()
                ? access.tables().stream()
                        .map(table -> row(access.catalog().spell(table), table.kind(), orNull(table.comment())))
                        .iterator()
                : access.columns(described.get(0)).stream()
                        .map(column -> row(
                                column.name(),
                                column.type(),
                                column.nullable(),
                                column.defaultValue(),
                                orNull(column.comment())))
                        .iterator();
        try {
            answer.fill(
                    names,
                    names.stream()
                            .map(name -> name.equals("nullable") ? "boolean" : "text")
                            .toList(),
                    () -> rows.hasNext() ? rows.next() : null);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return answer.json();
    }

    private static List<@Nullable Object> row(@Nullable Object... values) {
        return Arrays.asList(values);
    }

    private static Map<String, Object> column(Table.Column column, Dialect dialect) {
        String spelling = dialect.spell(column.name());
        return Json.object(
                "name", column.name(),
                "write_as", spelling.equals(column.name()) ? null : spelling,
                "type", column.type(),
                "nullable", column.nullable(),
                "default", column.defaultValue(),
                "comment", orNull(column.comment()));
    }

    private static List<List<String>> columnsOf(List<Table.Key> keys, Table.Key.Kind kind) {
        return keys.stream()
                .filter(key -> key.kind() == kind)
                .map(Table.Key::columns)
                .toList();
    }

    private static @Nullable String brief(String comment) {
        return comment.codePointCount(0, comment.length()) > LISTED_COMMENT
                ? comment.substring(0, comment.offsetByCodePoints(0, LISTED_COMMENT)) + "…"
                : orNull(comment);
    }

    private static @Nullable String orNull(String text) {
        return text.isEmpty() ? null : text;
    }
}
