package dev.tollgate;

import java.util.Locale;

/** Why a call gave no answer. Clients see it in lower case, in {@code _meta["dev.tollgate/error"]}. */
public enum ErrorCode {
    /** No such tool, or none that this caller may see. */
    UNKNOWN_TOOL(true),
    /** The model should correct its call. */
    INVALID_ARGUMENTS(true),
    /** A rule, a verifier or a toolset's own guard forbids the call. */
    DENIED(true),
    BUDGET_EXHAUSTED(true),
    APPROVAL_PENDING(true),
    APPROVAL_DENIED(true),
    /** A queue is full or a rate was exceeded; the same call may work later. */
    BUSY(true),
    /** The gate cannot keep its records, so it runs nothing. */
    STORE_UNAVAILABLE(true),
    /** The tool ran and failed. */
    TOOL_FAILED(false),
    /** What the tool depends on cannot be reached. */
    UNAVAILABLE(false),
    TIMEOUT(false),
    CANCELLED(false),
    RESULT_TOO_LARGE(false),
    /** The tool ran, and its result failed a check. */
    RESULT_WITHHELD(false),
    /** A stage of the gate broke. */
    INTERNAL(false);

    private final boolean refusal;

    ErrorCode(boolean refusal) {
        this.refusal = refusal;
    }

    /** Whether nothing was done. A refusal costs no budget, and is never retried or replaced by a fallback. */
    public boolean isRefusal() {
        return refusal;
    }

    public String wireName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
