package dev.tollgate.python.internal.pool;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.text.Durations;
import java.time.Duration;

/** What scripts may use. */
public record ScriptLimits(
        Duration timeout,
        ByteSize memory,
        ByteSize output,
        ByteSize scratch,
        ByteSize source,
        int threads,
        int concurrent,
        int queued) {
    public static final int FILES = 10_000;
    public static final int IMAGES = 8;
    /** With the default output limit, this keeps a result under the gate's default cap. */
    public static final ByteSize IMAGE_BYTES = ByteSize.kibibytes(512);

    public static final ByteSize TOOL_ARGUMENTS = ByteSize.mebibytes(1);

    /** The longest frame that an honest worker sends: JSON may spend twelve bytes on one character. */
    public int frameBytes() {
        return Math.toIntExact(12 * output.bytes() + 2 * TOOL_ARGUMENTS.bytes());
    }

    /** What the model is told when a script meets the limit that a worker names; empty for any other name. */
    String explain(String limit) {
        return switch (limit) {
            case "time" ->
                "TimeoutError: The script was stopped at the time limit of " + Durations.format(timeout)
                        + ". Do less work in one call.";
            case "memory" -> "The script reached the memory limit of " + memory + ". Work on less data at a time.";
            case "output" ->
                "The script was stopped at the output limit of " + output
                        + ", which counts what it prints and returns. Print less, or summarise.";
            case "scratch" ->
                "The script reached the scratch space limit of " + scratch + " or " + FILES
                        + " files. Write less, or delete files first.";
            case "source" ->
                "The code is longer than the source size limit of " + source
                        + ". Pass data in global_variables, or split the work.";
            case "threads" -> "The script reached the limit of " + threads + " threads. Use a smaller pool.";
            case "recursion" -> "The script reached the limit on nesting and recursion. Flatten it, or use a loop.";
            default -> "";
        };
    }
}
