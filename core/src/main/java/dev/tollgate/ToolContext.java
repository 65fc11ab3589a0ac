package dev.tollgate;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** What a running tool knows and can do. Thread-safe, and valid until the tool returns. Only Tollgate implements it. */
public interface ToolContext {
    ToolCall call();

    default Principal principal() {
        return call().principal();
    }

    default String run() {
        return call().run();
    }

    /** 1 at first, and one more with each retry. */
    int attempt();

    /** The time left until the deadline. */
    Duration remaining();

    /** Whether the caller gave up or the deadline passed. The tool's thread is interrupted too. */
    boolean isCancelled();

    /**
     * Registers what stops the real work. The action runs at most once, on another thread, or at once if the call is
     * cancelled already. It does not start after the returned registration was closed.
     */
    Registration onCancel(Runnable action);

    /** Reports progress, if the client asked for it. {@code total} is 0 when unknown. */
    void progress(double done, double total, String message);

    /** Sends a log message, if the client asked for that level. */
    void log(LogLevel level, String message);

    /**
     * Calls another tool through the whole gate, as the same principal and run and within this call's deadline.
     * Cancelling this call cancels that one, and its budget reminders are added to this call's result. A tool called
     * this way cannot call a third.
     */
    ToolResult callTool(String name, Map<String, ?> arguments);

    /**
     * An object that the application gave to the gate's builder.
     *
     * @throws IllegalStateException if none has this type
     */
    <T> T dependency(Class<T> type);

    /** An object that a caller in this process gave to {@link CallChannel#attach}. Calls over MCP have none. */
    default <T> Optional<T> attachment(Class<T> type) {
        return Optional.empty();
    }

    /**
     * Returns the approver's name if this call was approved for this very reason. Otherwise it throws: the gate asks,
     * and after an approval runs the tool again from its start. So ask before changing anything.
     */
    default String requireApproval(String reason) {
        throw new UnsupportedOperationException("Only a gate can ask for approval.");
    }

    /** Like {@link #requireApproval}, but the client's user may not decide. */
    default String requireOperatorApproval(String reason) {
        throw new UnsupportedOperationException("Only a gate can ask for approval.");
    }

    /** Like {@link #requireApproval}, for what a person or a handler answers: text, or a JSON value. */
    default Object requireResult(String question) {
        throw new UnsupportedOperationException("Only a gate can ask for a result.");
    }

    /** Who last approved or answered this call, be it at a rule's request or the tool's own. */
    default Optional<String> approver() {
        return Optional.empty();
    }

    /** Undoes {@link #onCancel}. If the action is running, closing waits for it. */
    interface Registration extends AutoCloseable {
        @Override
        void close();
    }
}
