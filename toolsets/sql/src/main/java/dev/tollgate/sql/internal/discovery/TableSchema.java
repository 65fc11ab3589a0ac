package dev.tollgate.sql.internal.discovery;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.catalog.TableDetails.Index;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One table as a caller may see it: without the keys and indexes that would show what is hidden. */
public final class TableSchema {
    private static final int MAX_LABELS = 500;

    private final VisibleCatalog access;
    private final SqlCatalog catalog;
    private final Table table;
    private final TableDetails details;

    record ForeignKey(List<String> columns, Table target, List<String> targetColumns) {}

    public TableSchema(VisibleCatalog access, Table table, TableDetails details) {
        this.access = access;
        this.catalog = access.catalog();
        this.table = table;
        this.details = details;
    }

    /**
     * The answer of {@code get_schema}.
     *
     * @param masked by masked column, the type that the caller gets
     */
    public Map<String, Object> json(Map<String, String> masked, boolean filtered) {
        List<Map<String, Object>> foreign = foreignKeys().stream()
                .map(key -> Json.object(
                        "columns", key.columns(),
                        "references", catalog.spell(key.target()),
                        "referenced_columns", key.targetColumns()))
                .toList();
        List<Map<String, Object>> indexes = indexes().stream()
                .filter(index -> !index.primary())
                .map(index -> Json.object(
                        "name", index.name(),
                        "columns", index.columns(),
                        "unique", index.unique() ? true : null,
                        "method", orNull(index.method()),
                        "where", orNull(index.where())))
                .toList();
        return Json.object(
                "name", catalog.spell(table),
                "kind", table.kind(),
                "comment", orNull(table.comment()),
                "partitions", TableList.partitions(access).get(table),
                "partition_of", access.partitioned(table).map(catalog::spell).orElse(null),
                "row_security", orNull(details.rowSecurity()),
                "row_filter",
                        filtered ? "Queries see only this caller's rows, and counts and sums cover only those." : null,
                "columns",
                        access.columns(table).stream()
                                .map(column -> column(column, masked.get(column.name())))
                                .toList(),
                "primary_key", keys(Table.Key.Kind.PRIMARY).stream().findFirst().orElse(List.of()),
                "unique_keys", orNull(keys(Table.Key.Kind.UNIQUE)),
                "foreign_keys", foreign,
                "indexes", orNull(indexes));
    }

    List<ForeignKey> foreignKeys() {
        List<ForeignKey> foreign = new ArrayList<>();
        for (Table.Key key : details.keys()) {
            catalog.stored(key.target())
                    .filter(target -> isVisible(table, key.columns())
                            && access.allows(target)
                            && isVisible(target, key.targetColumns()))
                    .ifPresent(target -> foreign.add(new ForeignKey(key.columns(), target, key.targetColumns())));
        }
        return foreign;
    }

    List<Index> indexes() {
        return details.indexes().stream()
                .filter(index -> !access.hasDeniedColumns(table)
                        || (!index.definition().isEmpty()
                                && access.deniedIn(table, index.definition()).isEmpty()))
                .toList();
    }

    /** A statement for reading, in the manner of SHOW CREATE TABLE. */
    String definition() {
        List<String> lines = new ArrayList<>();
        for (Table.Column column : access.columns(table)) {
            lines.add(quoted(column.name()) + " " + column.type() + (column.nullable() ? "" : " NOT NULL")
                    + (column.defaultValue() == null ? "" : " DEFAULT " + column.defaultValue())
                    + comment(column.comment()));
        }
        keys(Table.Key.Kind.PRIMARY).forEach(key -> lines.add("PRIMARY KEY " + list(key)));
        List<List<String>> unique = keys(Table.Key.Kind.UNIQUE);
        unique.forEach(key -> lines.add("UNIQUE " + list(key)));
        for (ForeignKey key : foreignKeys()) {
            lines.add("FOREIGN KEY " + list(key.columns()) + " REFERENCES " + catalog.spell(key.target()) + " "
                    + list(key.targetColumns()));
        }
        StringBuilder text = new StringBuilder(lines.stream()
                .collect(Collectors.joining(
                        ",\n  ",
                        "CREATE " + (table.kind().endsWith("view") ? "VIEW " : "TABLE ") + catalog.spell(table)
                                + " (\n  ",
                        "\n)" + comment(table.comment()))));
        for (Index index : indexes()) {
            if (!index.primary() && !(index.unique() && index.where().isEmpty() && unique.contains(index.columns()))) {
                text.append(";\nCREATE ")
                        .append(index.unique() ? "UNIQUE " : "")
                        .append("INDEX ");
                text.append(quoted(index.name())).append(" ON ").append(catalog.spell(table));
                text.append(index.method().isEmpty() ? "" : " USING " + index.method());
                text.append(" (").append(String.join(", ", index.columns())).append(")");
                text.append(index.where().isEmpty() ? "" : " WHERE " + index.where());
            }
        }
        return text.toString();
    }

    private List<List<String>> keys(Table.Key.Kind kind) {
        return details.keys().stream()
                .filter(key -> key.kind() == kind && isVisible(table, key.columns()))
                .map(Table.Key::columns)
                .toList();
    }

    private boolean isVisible(Table owner, List<String> columns) {
        return columns.stream().noneMatch(column -> access.denies(owner, column));
    }

    private Map<String, Object> column(Table.Column column, @Nullable String maskedType) {
        String spelling = catalog.dialect().spell(column.name());
        List<String> labels = column.labels();
        return Json.object(
                "name",
                column.name(),
                "write_as",
                spelling.equals(column.name()) ? null : spelling,
                "type",
                requireNonNullElse(maskedType, column.type()),
                "masked",
                maskedType != null ? true : null,
                "base_type",
                orNull(column.baseType()),
                "labels",
                orNull(labels.subList(0, Math.min(labels.size(), MAX_LABELS))),
                "label_count",
                labels.size() > MAX_LABELS ? labels.size() : null,
                "nullable",
                column.nullable(),
                "default",
                column.defaultValue(),
                "generated",
                column.marks().contains(Table.Mark.GENERATED) ? true : null,
                "auto_increment",
                column.marks().contains(Table.Mark.AUTO_INCREMENT) ? true : null,
                "invisible",
                column.marks().contains(Table.Mark.INVISIBLE) ? true : null,
                "comment",
                orNull(column.comment()));
    }

    private String quoted(String name) {
        return catalog.dialect().quote(name);
    }

    private String list(List<String> names) {
        return names.stream().map(this::quoted).collect(Collectors.joining(", ", "(", ")"));
    }

    private static String comment(String text) {
        return text.isEmpty() ? "" : " COMMENT '" + text.replace("'", "''") + "'";
    }

    static @Nullable String orNull(String text) {
        return text.isEmpty() ? null : text;
    }

    private static @Nullable List<?> orNull(List<?> items) {
        return items.isEmpty() ? null : items;
    }
}
