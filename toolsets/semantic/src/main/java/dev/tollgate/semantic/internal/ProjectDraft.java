package dev.tollgate.semantic.internal;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/** A first project for a database: a model for each table that may be used, and a relationship for each foreign key. */
public final class ProjectDraft {
    private static final Set<String> SKIPPED_KINDS = Set.of("partition", "sequence", Table.UNREADABLE);

    private final VisibleCatalog access;
    private final Map<Table, Sketch> models = new LinkedHashMap<>();
    private final List<Map<String, Object>> relationships = new ArrayList<>();
    private final Set<String> relationshipNames = new HashSet<>();

    /** @param names the model's name for each column of the table, by {@link Project#key} and as stored */
    private record Sketch(
            String name,
            List<Table.Key> keys,
            Map<String, String> names,
            Set<String> taken,
            List<Map<String, Object>> columns) {
        Optional<List<String>> named(List<String> stored) {
            List<String> found = stored.stream()
                    .flatMap(column -> Stream.ofNullable(names.getOrDefault(column, names.get(Project.key(column)))))
                    .toList();
            return Optional.of(found).filter(list -> !list.isEmpty() && list.size() == stored.size());
        }

        List<String> primaryKey() {
            return keys.stream()
                    .filter(key -> key.kind() == Table.Key.Kind.PRIMARY)
                    .flatMap(key -> named(key.columns()).stream())
                    .findFirst()
                    .orElse(List.of());
        }
    }

    private ProjectDraft(Database database) {
        this.access = database.currentAccess();
        Set<String> taken = new HashSet<>();
        for (Table table : access.tables()) {
            if (!SKIPPED_KINDS.contains(table.kind()) && !access.columns(table).isEmpty()) {
                String name = (access.catalog().isBare(table) ? "" : table.schema() + "_") + table.name();
                models.put(table, sketch(table, free(name, taken), database.keys(table)));
            }
        }
        models.values()
                .forEach(model -> model.keys.stream()
                        .filter(key -> key.kind() == Table.Key.Kind.FOREIGN)
                        .forEach(key -> relate(model, key)));
    }

    /**
     * Reads the whole database before it writes anything, and never replaces a file.
     *
     * @return how many models and relationships it wrote, in words
     * @throws ConfigException if the folder already holds a part of a project, or cannot be written
     */
    public static String write(DatabaseTarget target, Path folder) {
        for (String part : List.of("wren_project.yml", "relationships.yml", "models")) {
            if (Files.exists(folder.resolve(part), LinkOption.NOFOLLOW_LINKS)) {
                throw new ConfigException(
                        folder.resolve(part) + " exists already, and nothing was written. Name a new folder.");
            }
        }
        try (Database database = new Database(target, "list_tables")) {
            ProjectDraft draft = new ProjectDraft(database);
            if (draft.models.isEmpty()) {
                throw new ConfigException("The database has no table that this user may read, so nothing was written.");
            }
            Dump yaml = new Dump(DumpSettings.builder()
                    .setDefaultFlowStyle(FlowStyle.BLOCK)
                    .setIndicatorIndent(2)
                    .setIndentWithIndicator(true)
                    .setSplitLines(false)
                    .build());
            for (Map.Entry<String, Object> file : draft.files(target, folder).entrySet()) {
                Path path = folder.resolve(file.getKey());
                Files.createDirectories(requireNonNull(path.toAbsolutePath().getParent()));
                Files.writeString(path, yaml.dumpToString(file.getValue()), StandardOpenOption.CREATE_NEW);
            }
            return "models: " + draft.models.size() + ", relationships: " + draft.relationships.size();
        } catch (IOException e) {
            throw new ConfigException("", "Cannot write the project in " + folder + ": " + Texts.reason(e), e);
        }
    }

    private Map<String, Object> files(DatabaseTarget target, Path folder) {
        Map<String, Object> files = new LinkedHashMap<>();
        Set<String> folders = new HashSet<>();
        SqlCatalog catalog = access.catalog();
        models.forEach((table, model) -> {
            List<String> key = model.primaryKey();
            // A table's name may hold anything, and must not choose where a file goes.
            String safe = Texts.cut(model.name, 60).replaceAll("[^A-Za-z0-9_-]", "_");
            files.put(
                    "models/" + free(safe, folders) + "/metadata.yml",
                    Json.object(
                            "name",
                            model.name,
                            "properties",
                            properties(
                                    table.warning().isEmpty()
                                            ? table.comment()
                                            : table.comment().replaceFirst("(?s) ?Warning: .*", "")),
                            "table_reference",
                            Json.object("schema", catalog.isBare(table) ? null : table.schema(), "table", table.name()),
                            "primary_key",
                            key.isEmpty() ? null : key.size() == 1 ? key.get(0) : key,
                            "columns",
                            model.columns));
        });
        files.put("relationships.yml", Json.object("relationships", relationships));
        String source = switch (target.address().kind()) {
            case POSTGRES -> "postgres";
            case MYSQL -> "mysql";
            case DUCKDB, DATA_FILES -> "duckdb";
            case SQLITE, OTHER -> null;
        };
        String name = Objects.toString(folder.toAbsolutePath().normalize().getFileName(), "project");
        files.put(
                "wren_project.yml",
                Json.object(
                        "schema_version",
                        5,
                        "name",
                        name,
                        "catalog",
                        "wren",
                        "schema",
                        "public",
                        "data_source",
                        source));
        return files;
    }

    private Sketch sketch(Table table, String name, List<Table.Key> keys) {
        Sketch model = new Sketch(name, keys, new HashMap<>(), new HashSet<>(), new ArrayList<>());
        for (Table.Column column : access.columns(table)) {
            String shown = free(column.name(), model.taken);
            model.names.put(column.name(), shown);
            model.names.putIfAbsent(Project.key(column.name()), shown);
            model.columns.add(Json.object(
                    "name",
                    shown,
                    "type",
                    type(column.type()),
                    "expression",
                    shown.equals(column.name()) ? null : quoted(column.name()),
                    "not_null",
                    column.nullable() ? null : true,
                    "properties",
                    properties(column.comment())));
        }
        return model;
    }

    /** The labels of an enum keep their case. */
    private static String type(String declared) {
        return declared.isBlank() ? "UNKNOWN" : declared.contains("'") ? declared : declared.toUpperCase(Locale.ROOT);
    }

    private void relate(Sketch from, Table.Key key) {
        Sketch to = access.catalog().stored(key.target()).map(models::get).orElse(null);
        if (to == null) {
            return;
        }
        List<String> near = from.named(key.columns()).orElse(List.of());
        List<String> far = key.targetColumns().contains("")
                ? to.primaryKey()
                : to.named(key.targetColumns()).orElse(List.of());
        if (near.isEmpty() || near.size() != far.size()) {
            return;
        }
        boolean unique = from.keys.stream()
                .anyMatch(own ->
                        own.kind() != Table.Key.Kind.FOREIGN && key.columns().containsAll(own.columns()));
        String stem = near.get(0).replaceFirst("(_[iI][dD]|(?<=[a-z])I[dD])$", "");
        String fallback = from.name.equals(to.name) ? near.get(0) + "_" + to.name : to.name;
        String column = free(near.size() == 1 && !from.taken.contains(Project.key(stem)) ? stem : fallback, from.taken);
        String name = free(from.name + "_" + column, relationshipNames);
        relationships.add(Json.object(
                "name",
                name,
                "models",
                new ArrayList<>(List.of(from.name, to.name)),
                "join_type",
                unique ? "ONE_TO_ONE" : "MANY_TO_ONE",
                "condition",
                IntStream.range(0, near.size())
                        .mapToObj(i -> spelt(from.name) + "." + spelt(near.get(i)) + " = " + spelt(to.name) + "."
                                + spelt(far.get(i)))
                        .collect(Collectors.joining(" AND "))));
        from.columns.add(Json.object("name", column, "type", to.name, "relationship", name));
    }

    private String spelt(String name) {
        return access.catalog().dialect().spell(name);
    }

    private String quoted(String name) {
        return access.catalog().dialect().quote(name);
    }

    private static @Nullable Map<String, Object> properties(String comment) {
        return comment.isBlank() ? null : Json.object("description", comment);
    }

    private static String free(String wanted, Set<String> taken) {
        String stem = wanted.isBlank() ? "unnamed" : wanted.strip();
        String name = stem;
        for (int number = 2; !taken.add(Project.key(name)); number++) {
            name = stem + "_" + number;
        }
        return name;
    }
}
