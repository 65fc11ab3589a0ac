package dev.tollgate;

import java.time.Duration;
import java.util.Map;

/**
 * Is told of every call, refused and nested ones too. It runs on the call's thread, many at once, so it should be
 * quick. It cannot change a call, and whatever it throws is only logged.
 */
@FunctionalInterface
public interface CallListener {
    /** Called after the receipt is written, and before the caller has the result. */
    void finished(Outcome outcome);

    /**
     * Called before any stage. The call's id is the one that it finishes with, but its run may still change.
     *
     * @param traceContext the client's W3C trace context, by lower-case header name
     */
    default void started(ToolCall call, Map<String, String> traceContext) {}

    /**
     * How a call ended.
     *
     * @param call its arguments are not redacted
     * @param code {@code ok}, {@code fallback}, or the error's code, as in the receipt
     * @param toolFound false if the name is only the caller's text, which is no label for a metric
     */
    record Outcome(ToolCall call, ToolResult result, String code, boolean toolFound, Duration duration) {}
}
