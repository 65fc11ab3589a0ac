package dev.tollgate.internal.call;

import dev.tollgate.ToolResult;

/** One step of the gate. Whatever it throws ends the call with an error. */
@FunctionalInterface
public interface Stage {
    ToolResult apply(Exchange exchange, Next next) throws Exception;

    /** The stages after this one. It never throws. */
    @FunctionalInterface
    interface Next {
        ToolResult proceed(Exchange exchange);
    }
}
