package dev.tollgate.internal.history;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import java.time.Duration;

/** How long results are kept, the size of one, and the size of a run's together. */
public record HistoryLimits(Duration maxAge, ByteSize maxResult, ByteSize maxRun) {
    public static final HistoryLimits DEFAULT =
            new HistoryLimits(Duration.ofDays(7), ByteSize.mebibytes(1), ByteSize.mebibytes(32));
    static final int MAX_CALLS = 1000;

    public HistoryLimits {
        if (maxAge.toSeconds() < 1 || maxAge.toDays() > 3650) {
            throw new ConfigException("runs.keep_results.max_age", "max_age must be between 1s and 3650d.");
        }
        if (maxRun.bytes() < 1024 || maxRun.bytes() > 1 << 30) {
            throw new ConfigException("runs.keep_results.max_run", "max_run must be between 1KiB and 1GiB.");
        }
        if (maxResult.bytes() < 1 || maxResult.bytes() > maxRun.bytes()) {
            throw new ConfigException(
                    "runs.keep_results.max_result",
                    "max_result is " + maxResult + ", but must be between 1 byte and max_run, which is " + maxRun
                            + ".");
        }
    }
}
