package dev.tollgate.internal.engine;

import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Entry;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.secret.DataHandler;
import dev.tollgate.internal.secret.Secrets;

/** Hides secrets in what a call gives back. */
final class MaskingStage implements Stage {
    private final Secrets secrets;

    MaskingStage(Secrets secrets) {
        this.secrets = secrets;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        ToolResult result = next.proceed(exchange);
        Entry entry = exchange.entry;
        boolean data = entry != null && entry.tool().handler() instanceof DataHandler;
        ToolResult hidden = secrets.hide(result, data || exchange.relaysData);
        Exchange parent = exchange.parent();
        if (data && parent != null && !hidden.isError() && secrets.resemblesPassword(hidden)) {
            parent.relaysData = true;
        }
        return hidden;
    }
}
