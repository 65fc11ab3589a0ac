package dev.tollgate;

import org.jspecify.annotations.Nullable;

/** Ends a call with a message for the model. Say what went wrong and what to do next. */
public final class ToolException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final ErrorCode code;

    public ToolException(ErrorCode code, String message) {
        this(code, message, null);
    }

    public ToolException(ErrorCode code, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.code = code;
    }

    /** Asks the model to correct its call. Throw it before anything was changed: the call costs no budget. */
    public static ToolException invalidArguments(String message) {
        return new ToolException(ErrorCode.INVALID_ARGUMENTS, message);
    }

    public ErrorCode code() {
        return code;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
