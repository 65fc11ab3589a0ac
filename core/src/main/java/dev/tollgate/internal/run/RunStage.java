package dev.tollgate.internal.run;

import dev.tollgate.Secrets;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Exchange;
import dev.tollgate.internal.call.ExchangeWriters.Writer;
import dev.tollgate.internal.call.Stage;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.json.Json;

/** Puts a call in its run, and keeps what the client said about the run. */
public final class RunStage implements Stage {
    private final Writer<String> run;
    private final RunTable runs;
    private final Secrets secrets;

    public RunStage(RunTable runs, Secrets secrets, Writer<String> run) {
        this.run = run;
        this.runs = runs;
        this.secrets = secrets;
    }

    @Override
    public ToolResult apply(Exchange exchange, Next next) {
        if (exchange.parent() == null) {
            String principal = exchange.call().principal().name();
            run.set(exchange, runs.touch(principal, exchange.call().run()));
            if (exchange.channel() instanceof ClientChannel client
                    && !client.runMetadata().isEmpty()) {
                runs.annotate(principal, exchange.call().run(), Json.asObject(secrets.hideIn(client.runMetadata())));
            }
        }
        return next.proceed(exchange);
    }
}
