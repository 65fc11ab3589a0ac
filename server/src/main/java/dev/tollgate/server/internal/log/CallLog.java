package dev.tollgate.server.internal.log;

import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.receipt.ReceiptStages;
import dev.tollgate.internal.text.Texts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs one line for each call, without its arguments or result. */
public final class CallLog implements Stage {
    private final Logger log = LoggerFactory.getLogger(CallLog.class);

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        long started = System.nanoTime();
        ToolResult result = next.proceed(exchange);
        log.info(
                "{}: {} in {} ms",
                Texts.visible(Texts.cut(exchange.call.toString(), 400)),
                ReceiptStages.outcome(result),
                (System.nanoTime() - started) / 1_000_000);
        return result;
    }
}
