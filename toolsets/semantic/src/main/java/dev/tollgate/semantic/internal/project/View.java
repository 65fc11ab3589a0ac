package dev.tollgate.semantic.internal.project;

/** A named query on models and other views. */
public record View(String name, String description, String place, String statement, String dialect)
        implements Definition {
    static View read(ProjectFields fields, String siblingStatement) {
        fields.only("name description properties statement dialect");
        return new View(
                fields.required("name"),
                fields.description(),
                fields.place(),
                siblingStatement.isEmpty() ? fields.required("statement") : siblingStatement,
                fields.text("dialect"));
    }
}
