package dev.tollgate.semantic.internal.project;

import dev.tollgate.internal.text.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table as an agent sees it.
 *
 * @param columns by {@link Project#key}, in order
 */
public record Model(
        String name,
        String description,
        String place,
        Source source,
        String dialect,
        Map<String, Column> columns,
        List<String> primaryKey,
        List<RowControl> rowControls)
        implements Definition {
    /** Where the rows come from. */
    public sealed interface Source {}

    /** A physical table; the catalog and the schema may be empty. */
    public record FromTable(String catalog, String schema, String table) implements Source {}

    /** A query on physical tables. */
    public record FromSql(String sql) implements Source {}

    /** Another model, or a view. */
    public record FromObject(String name) implements Source {}

    /** A column, or if it names a relationship, the way to another model. */
    public record Column(
            String name,
            String type,
            String description,
            String expression,
            String relationship,
            boolean calculated,
            boolean notNull,
            boolean hidden,
            @Nullable ColumnControl control) {
        public boolean isRelationship() {
            return !relationship.isEmpty();
        }
    }

    public Optional<Column> column(String columnName) {
        return Optional.ofNullable(columns.get(Project.key(columnName)));
    }

    /** Whether an agent may know of this column. */
    public boolean shows(String columnName) {
        return column(columnName).filter(column -> !column.hidden()).isPresent();
    }

    /** The columns that {@code *} stands for. */
    public List<Column> selectable() {
        return columns.values().stream()
                .filter(column -> !column.hidden() && !column.isRelationship())
                .toList();
    }

    static Model read(ProjectFields fields, String siblingSql) {
        fields.only("name description properties table_reference ref_sql base_object columns primary_key unique_keys"
                + " cached refresh_time dialect row_level_access_controls");
        Map<String, Column> columns = new LinkedHashMap<>();
        List<String> marked = new ArrayList<>();
        for (ProjectFields entry : fields.list("columns")) {
            Column column = column(entry);
            if (columns.put(Project.key(column.name()), column) != null) {
                throw entry.problem("name", "there are two columns \"" + column.name() + "\". Rename one.");
            }
            if (entry.flag("is_primary_key")) {
                marked.add(column.name());
            }
        }
        List<String> declared = fields.texts("primary_key");
        Model model = new Model(
                fields.required("name"),
                fields.description(),
                fields.place(),
                source(fields, siblingSql.isBlank() ? fields.text("ref_sql") : siblingSql),
                fields.text("dialect"),
                columns,
                declared.isEmpty() ? marked : declared,
                fields.list("row_level_access_controls").stream()
                        .map(RowControl::read)
                        .toList());
        if (model.selectable().isEmpty()) {
            throw fields.problem("columns", "the model shows no column. List at least one under columns.");
        }
        for (String key : declared) {
            if (model.column(key).isEmpty()) {
                throw fields.problem(
                        "primary_key",
                        "the primary key \"" + key + "\" is not a column of the model."
                                + Spelling.suggestion(key, columns.keySet()));
            }
        }
        return model;
    }

    private static Column column(ProjectFields fields) {
        fields.only("name type description properties expression relationship is_calculated not_null is_primary_key"
                + " is_hidden column_level_access_control");
        boolean calculated = fields.flag("is_calculated");
        return new Column(
                fields.required("name"),
                fields.required("type"),
                fields.description(),
                calculated ? fields.required("expression") : fields.text("expression"),
                fields.text("relationship"),
                calculated,
                fields.flag("not_null"),
                fields.flag("is_hidden"),
                fields.has("column_level_access_control")
                        ? ColumnControl.read(fields.section("column_level_access_control"))
                        : null);
    }

    private static Source source(ProjectFields fields, String sql) {
        List<Source> sources = new ArrayList<>();
        ProjectFields table = fields.section("table_reference").only("catalog schema table");
        if (!table.text("table").isEmpty()) {
            sources.add(new FromTable(table.text("catalog"), table.text("schema"), table.text("table")));
        }
        if (!sql.isEmpty()) {
            sources.add(new FromSql(sql));
        }
        if (!fields.text("base_object").isEmpty()) {
            sources.add(new FromObject(fields.text("base_object")));
        }
        if (sources.size() != 1) {
            throw fields.problem(
                    "table_reference",
                    "a model needs exactly one of table_reference.table, ref_sql (or a file ref_sql.sql) and"
                            + " base_object, and this has " + sources.size() + ".");
        }
        return sources.get(0);
    }
}
