package dev.tollgate.semantic.internal.project;

import dev.tollgate.internal.text.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a project's folder, in any of MDL's layouts, or its compiled manifest. */
final class ProjectReader {
    private static final String ENTITIES = "/([^/]+/metadata|[^/]+)\\.ya?ml";

    private final ProjectFolder folder;
    private final Map<String, Definition> relations = new LinkedHashMap<>();
    private final Map<String, Cube> cubes = new LinkedHashMap<>();
    private final Map<String, Relationship> relationships = new LinkedHashMap<>();

    private ProjectReader(ProjectFolder folder) {
        this.folder = folder;
    }

    static Project read(ProjectFolder folder) {
        return new ProjectReader(folder).project();
    }

    private Project project() {
        String file = Stream.of("wren_project\\.ya?ml", "[^/]+\\.json")
                .flatMap(pattern -> folder.matching(pattern).stream())
                .findFirst()
                .orElseThrow(() -> new ProjectException(
                        folder.root().toString(),
                        "there is no wren_project.yml here. \"tollgate semantic init\" drafts a project."));
        ProjectFields head = folder.fields(file);
        boolean manifest = file.endsWith(".json");
        if (manifest) {
            readManifest(head);
        } else {
            readFolders(head);
        }
        if (relations.isEmpty()) {
            throw new ProjectException(file, "the project has no model. Add one as models/NAME/metadata.yml.");
        }
        relationships.values().forEach(this::verify);
        relations.values().forEach(this::verify);
        cubes.values().forEach(cube -> requireRelation(cube.base(), cube.place()));
        return new Project(
                manifest ? folder.root().resolve(file).normalize().toString() : head.required("name"),
                List.of(head.text("catalog", "wren"), head.text("schema", "public")),
                head.text("data_source"),
                head.text("profile"),
                relations,
                cubes,
                relationships,
                Knowledge.read(folder));
    }

    private void readManifest(ProjectFields head) {
        head.only("$schema layout_version catalog schema description properties sample_data_folder data_source models"
                + " relationships cubes views enum_definitions");
        head.list("models").forEach(fields -> add(relations, Model.read(fields, "")));
        head.list("views").forEach(fields -> add(relations, View.read(fields, "")));
        head.list("cubes").forEach(fields -> add(cubes, Cube.read(fields)));
        head.list("relationships").forEach(this::addRelationship);
    }

    private void readFolders(ProjectFields head) {
        head.only("schema_version name version catalog schema data_source profile dbt description properties");
        if (!head.text("schema_version", "1").matches("[1-5]")) {
            throw head.problem(
                    "schema_version", "schema_version must be from 1 to 5, the versions that Tollgate reads.");
        }
        for (String file : folder.matching("models" + ENTITIES)) {
            String sql = folder.beside(file, "ref_sql.sql").map(folder::text).orElse("");
            add(relations, Model.read(folder.fields(file), sql));
        }
        for (String file : folder.matching("views" + ENTITIES)) {
            String statement = folder.beside(file, "sql.yml")
                    .map(sibling -> folder.fields(sibling).only("statement").required("statement"))
                    .orElse("");
            add(relations, View.read(folder.fields(file), statement));
        }
        listed("views").forEach(fields -> add(relations, View.read(fields, "")));
        folder.matching("cubes" + ENTITIES).forEach(file -> add(cubes, Cube.read(folder.fields(file))));
        listed("relationships").forEach(this::addRelationship);
    }

    private List<ProjectFields> listed(String key) {
        return folder.matching(key + "\\.ya?ml").stream()
                .flatMap(file -> folder.fields(file).only(key).list(key).stream())
                .toList();
    }

    private static <T extends Definition> void add(Map<String, T> known, T definition) {
        T other = known.put(Project.key(definition.name()), definition);
        if (other != null) {
            throw new ProjectException(
                    definition.place(), "the name \"" + definition.name() + "\" is taken by " + other.place() + ".");
        }
    }

    private void addRelationship(ProjectFields fields) {
        Relationship relationship = Relationship.read(fields);
        if (relationships.put(Project.key(relationship.name()), relationship) != null) {
            throw fields.problem("name", "there are two relationships \"" + relationship.name() + "\". Rename one.");
        }
    }

    private void verify(Relationship relationship) {
        for (String name : List.of(relationship.from(), relationship.to())) {
            if (!(requireRelation(name, relationship.place()) instanceof Model)) {
                throw new ProjectException(relationship.place(), "\"" + name + "\" is a view, and only models relate.");
            }
        }
    }

    private void verify(Definition definition) {
        if (!(definition instanceof Model model)) {
            return;
        }
        if (model.source() instanceof Model.FromObject base) {
            requireRelation(base.name(), model.place());
        }
        for (Model.Column column : model.columns().values()) {
            Relationship relationship = relationships.get(Project.key(column.relationship()));
            if (column.isRelationship() && (relationship == null || !relationship.joins(model))) {
                throw new ProjectException(
                        model.place(),
                        "the column \"" + column.name() + "\" names \"" + column.relationship()
                                + "\", which is not a relationship of this model.");
            }
        }
    }

    private Definition requireRelation(String name, String place) {
        Definition found = relations.get(Project.key(name));
        if (found == null) {
            throw new ProjectException(
                    place, "there is no model \"" + name + "\"." + Spelling.suggestion(name, relations.keySet()));
        }
        return found;
    }
}
