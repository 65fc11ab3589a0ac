package dev.tollgate.semantic.internal.plan;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.semantic.internal.project.Definition;

/** A definition that cannot be turned into SQL. The message is for the operator, as it may name what is hidden. */
public final class PlanFault extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String subject;

    PlanFault(Definition definition, String problem) {
        super(definition.place() + ": " + definition.title() + ": " + problem);
        this.subject = definition.title();
    }

    /** Whether SQL was found wanting, rather than the database out of reach or the call stopped. */
    public static boolean isAboutSql(ToolException failure) {
        return (failure.code() == ErrorCode.DENIED && !(failure.getCause() instanceof AccessRefusal))
                || failure.code() == ErrorCode.INVALID_ARGUMENTS
                || failure.code() == ErrorCode.TOOL_FAILED;
    }

    ToolException forAgent() {
        return new ToolException(
                ErrorCode.TOOL_FAILED,
                "The " + subject + " is at fault, not the query: its definition does not work on this database."
                        + " Do without it, or ask the operator to run \"tollgate semantic check\".",
                this);
    }
}
