package dev.tollgate;

/**
 * A user's own stage of the gate. It runs after the budget was drawn and before the tool, on the caller's thread and
 * from many threads at once. If it throws, the call fails.
 */
@FunctionalInterface
public interface Interceptor {
    ToolResult intercept(ToolCall call, Chain next) throws Exception;

    /** The rest of the gate. */
    @FunctionalInterface
    interface Chain {
        /**
         * Runs the call, at most once. Changed arguments are validated and judged again; the tool, the principal and
         * the run cannot be changed. Failures come back as results.
         */
        ToolResult proceed(ToolCall call);
    }
}
