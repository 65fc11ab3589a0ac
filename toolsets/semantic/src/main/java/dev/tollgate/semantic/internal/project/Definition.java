package dev.tollgate.semantic.internal.project;

/** What a project defines under a name of its own. */
public sealed interface Definition permits Model, View, Cube {
    String name();

    String description();

    /** The file and line, for messages. */
    String place();

    /** {@code model}, {@code view} or {@code cube}. */
    default String kind() {
        return Project.key(getClass().getSimpleName());
    }

    default String title() {
        return kind() + " \"" + name() + "\"";
    }
}
