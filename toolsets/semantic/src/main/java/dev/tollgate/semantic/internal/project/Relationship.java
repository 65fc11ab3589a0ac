package dev.tollgate.semantic.internal.project;

import java.util.List;
import java.util.Locale;

/** How the rows of two models belong together. */
public record Relationship(
        String name, String description, String place, String from, String to, String joinType, String condition) {
    private static final List<String> JOIN_TYPES = List.of("ONE_TO_ONE", "ONE_TO_MANY", "MANY_TO_ONE", "MANY_TO_MANY");

    /** Whether the model is the first of the two. A relationship of a model with itself is followed forwards. */
    public boolean startsAt(Model model) {
        return Project.key(from).equals(Project.key(model.name()));
    }

    public boolean joins(Model model) {
        return startsAt(model) || Project.key(to).equals(Project.key(model.name()));
    }

    public String otherThan(Model model) {
        return startsAt(model) ? to : from;
    }

    public boolean leadsToMany(Model model) {
        return startsAt(model) ? joinType.endsWith("MANY") : joinType.startsWith("MANY");
    }

    static Relationship read(ProjectFields fields) {
        fields.only("name description properties models join_type condition");
        List<String> models = fields.texts("models");
        if (models.size() != 2) {
            throw fields.problem("models", "models must list exactly two models.");
        }
        String joinType = fields.required("join_type").toUpperCase(Locale.ROOT);
        if (!JOIN_TYPES.contains(joinType)) {
            throw fields.problem("join_type", "join_type must be one of " + String.join(", ", JOIN_TYPES) + ".");
        }
        return new Relationship(
                fields.required("name"),
                fields.description(),
                fields.place(),
                models.get(0),
                models.get(1),
                joinType,
                fields.required("condition"));
    }
}
