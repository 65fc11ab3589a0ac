package dev.tollgate.internal.client;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;

/** What the gate puts in a result's {@code _meta}. */
public final class ResultKeys {
    public static final String APPROVAL = "dev.tollgate/approval";
    public static final String CITATION = "dev.tollgate/citation";
    public static final String FALLBACK = "dev.tollgate/fallback";
    public static final String RECEIPT = "dev.tollgate/receipt";
    public static final String ROWS_AFFECTED = "dev.tollgate/rows_affected";

    private ResultKeys() {}

    /** {@code ok}, {@code fallback}, or the error's code. */
    public static String outcome(ToolResult result) {
        return result.error().map(ErrorCode::wireName).orElse(result.meta().containsKey(FALLBACK) ? "fallback" : "ok");
    }
}
