package dev.tollgate;

import java.util.Optional;

/** Decides on a call before any person is asked. Called from many threads at once; throwing fails the call. */
@FunctionalInterface
public interface ApprovalHandler {
    /** Returns nothing to leave the call to the next handler, and in the end to a person. */
    Optional<Decision> decide(ToolCall call, String reason) throws Exception;
}
