package dev.tollgate;

import java.util.Map;

/** An answer to a request for approval. {@code by} names the approver in the receipt. */
public sealed interface Decision {
    String by();

    record Approve(String by) implements Decision {}

    /** Runs the call with other arguments, which are validated and judged again. */
    record ApproveChanged(String by, Map<String, Object> arguments) implements Decision {}

    /** Gives the result of an external tool, as anything that can be written as JSON. */
    record Answer(String by, Object result) implements Decision {}

    record Deny(String by, String reason) implements Decision {}
}
