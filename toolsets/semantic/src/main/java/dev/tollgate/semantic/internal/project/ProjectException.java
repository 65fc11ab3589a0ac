package dev.tollgate.semantic.internal.project;

/** A project that cannot be used. The problem may name hidden columns, so only the place is for an agent. */
public final class ProjectException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String place;

    ProjectException(String place, String problem) {
        super(place + ": " + problem);
        this.place = place;
    }

    /** A file of the project, and a line where there is one. */
    public String place() {
        return place;
    }
}
