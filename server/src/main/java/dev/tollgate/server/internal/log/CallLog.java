package dev.tollgate.server.internal.log;

import dev.tollgate.CallListener;
import dev.tollgate.internal.text.Texts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs one line for each call, without its arguments or result. */
public final class CallLog implements CallListener {
    private final Logger log = LoggerFactory.getLogger(CallLog.class);

    @Override
    public void finished(Outcome outcome) {
        log.info(
                "{}: {} in {} ms",
                Texts.visible(Texts.cut(outcome.call().toString(), 400)),
                outcome.code(),
                outcome.duration().toMillis());
    }
}
