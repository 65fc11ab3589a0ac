package dev.tollgate.server.internal.observe;

import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.receipt.ReceiptStages;

/** The labels of a call in metrics and traces. Both come from a fixed set, whatever a caller sends. */
final class Outcomes {
    private Outcomes() {}

    static String tool(Exchange exchange) {
        return exchange.entry == null ? "(unknown)" : exchange.entry.name();
    }

    static String of(ToolResult result) {
        return ReceiptStages.outcome(result);
    }
}
