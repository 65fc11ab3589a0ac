package dev.tollgate.internal.receipt;

import dev.tollgate.ErrorCode;
import dev.tollgate.internal.text.Spelling;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * Which receipts to list; an empty part matches any.
 *
 * @param until the first instant that is left out
 */
public record ReceiptFilter(String principal, String run, String tool, String outcome, Instant since, Instant until) {
    /** Stands for every error's code, and for a request that expired. */
    public static final String FAILED = "failed";

    public static final Instant END_OF_TIME = Instant.ofEpochMilli(Long.MAX_VALUE);

    private static final List<String> OUTCOMES = Stream.concat(
                    Stream.of("", FAILED, "ok", "fallback", "started", "approved", "edited", "answered", "expired"),
                    Stream.of(ErrorCode.values()).map(ErrorCode::wireName))
            .toList();

    /** @throws IllegalArgumentException for a filter that no receipt can match */
    public ReceiptFilter {
        if (!OUTCOMES.contains(outcome)) {
            throw new IllegalArgumentException(
                    "No receipt can have the outcome \"" + outcome + "\"." + Spelling.suggestion(outcome, OUTCOMES));
        }
        if (!since.isBefore(until)) {
            throw new IllegalArgumentException("The period ends before it begins: " + since + " to " + until + ".");
        }
    }

    public ReceiptFilter(String principal, String run, String tool, String outcome) {
        this(principal, run, tool, outcome, Instant.EPOCH, END_OF_TIME);
    }
}
