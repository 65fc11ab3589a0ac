package dev.tollgate.sql.internal.result;

/**
 * How much of a result is sent.
 *
 * @param prefix what stands before {@code max_rows} and {@code max_bytes} in the config keys that set these
 */
public record AnswerLimits(int rows, int bytes, String prefix) {}
