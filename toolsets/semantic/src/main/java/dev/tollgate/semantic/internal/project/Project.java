package dev.tollgate.semantic.internal.project;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A project in Wren AI's MDL format, whose parts all fit together. Its SQL is judged only when it meets a database.
 * Immutable.
 *
 * @param namespace the catalog and schema by which a query may qualify a model
 * @param profile the connection profile that it is bound to, or empty
 * @param relations the models and views; like the other maps, by {@link #key}
 */
public record Project(
        String name,
        List<String> namespace,
        String dataSource,
        String profile,
        Map<String, Definition> relations,
        Map<String, Cube> cubes,
        Map<String, Relationship> relationships,
        Knowledge knowledge) {
    /** Names in a project are the same whatever their case. */
    public static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** The model or view that a dotted name means. */
    public Optional<Definition> relation(List<String> parts) {
        int qualifiers = parts.size() - 1;
        boolean ours = qualifiers <= 2
                && IntStream.range(0, qualifiers)
                        .allMatch(i -> parts.get(i).equalsIgnoreCase(namespace.get(2 - qualifiers + i)));
        return ours ? Optional.ofNullable(relations.get(key(parts.get(qualifiers)))) : Optional.empty();
    }

    /** A model that a relationship names. */
    public Model model(String modelName) {
        return (Model) requireNonNull(relations.get(key(modelName)));
    }

    public Relationship relationship(Model.Column column) {
        return requireNonNull(relationships.get(key(column.relationship())));
    }

    /** Those that any access control reads. */
    public List<SessionProperty> sessionProperties() {
        List<SessionProperty> properties = new ArrayList<>();
        for (Definition relation : relations.values()) {
            if (relation instanceof Model model) {
                model.rowControls().forEach(control -> properties.addAll(control.properties()));
                model.columns().values().stream()
                        .flatMap(column -> Stream.ofNullable(column.control()))
                        .forEach(control -> properties.add(control.property()));
            }
        }
        return properties;
    }

    /** The models, then the views, then the cubes. */
    public List<Definition> definitions() {
        return Stream.concat(relations.values().stream(), cubes.values().stream())
                .toList();
    }
}
