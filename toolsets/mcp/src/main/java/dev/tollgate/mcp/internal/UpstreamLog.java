package dev.tollgate.mcp.internal;

import dev.tollgate.Secrets;
import dev.tollgate.internal.text.Texts;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts another server's words in our log, masked and within bounds, and slows the reading of one that floods. */
final class UpstreamLog {
    private static final Logger LOG = LoggerFactory.getLogger(UpstreamLog.class);
    private static final int LINES_A_SECOND = 100;
    private static final int MESSAGES_A_SECOND = 5000;
    private static final int LINE_LENGTH = 2000;
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    private final String toolset;
    private final Secrets secrets;
    private long windowStart = System.nanoTime();
    private int lines;
    private int messages;

    UpstreamLog(String toolset, Secrets secrets) {
        this.toolset = toolset;
        this.secrets = secrets;
    }

    /** Something that Tollgate found, which completes "The server ...". */
    void note(String what) {
        line("", "The server " + Texts.sentence(what));
    }

    /** It is masked before it is cut, or the cut could leave half of a secret. */
    void line(String lead, String text) {
        pace();
        int count;
        synchronized (this) {
            count = ++lines;
        }
        if (count <= LINES_A_SECOND) {
            LOG.info(
                    "{}: {}{}",
                    toolset,
                    lead,
                    Texts.visible(Texts.cut(secrets.hide(text).stripTrailing(), LINE_LENGTH)));
        } else if (count == LINES_A_SECOND + 1) {
            LOG.warn("{}: over {} lines a second; the rest are left out", toolset, LINES_A_SECOND);
        }
    }

    /** Counts a message that nobody asked for. Beyond the limit it waits, so that the flood backs up in its sender. */
    void pace() {
        long wait;
        synchronized (this) {
            long now = System.nanoTime();
            if (now - windowStart >= SECOND) {
                windowStart = now;
                lines = 0;
                messages = 0;
            }
            wait = ++messages > MESSAGES_A_SECOND ? windowStart + SECOND - now : 0;
        }
        LockSupport.parkNanos(wait);
    }
}
