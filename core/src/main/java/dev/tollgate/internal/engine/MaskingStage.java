package dev.tollgate.internal.engine;

import dev.tollgate.Secrets;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.Stage;
import java.util.concurrent.atomic.AtomicBoolean;

/** Hides secrets in what a call gives back. */
final class MaskingStage implements Stage {
    /** Set when a nested call gave a database's data that looks like a password, so that a script may print it. */
    private static final Exchange.Key<AtomicBoolean> RELAYS_DATA = new Exchange.Key<>(AtomicBoolean::new);

    private final Secrets secrets;

    MaskingStage(Secrets secrets) {
        this.secrets = secrets;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        ToolResult result = next.proceed(exchange);
        boolean data = exchange.hasEntry() && exchange.tool().returnsStoredData();
        ToolResult hidden =
                secrets.hide(result, data || exchange.state(RELAYS_DATA).get());
        Exchange parent = exchange.parent();
        if (data
                && parent != null
                && !hidden.isError()
                && !secrets.hide(hidden, false).text().equals(hidden.text())) {
            parent.state(RELAYS_DATA).set(true);
        }
        return hidden;
    }
}
