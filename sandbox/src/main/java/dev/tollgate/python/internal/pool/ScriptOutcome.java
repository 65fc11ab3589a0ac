package dev.tollgate.python.internal.pool;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a script ended.
 *
 * @param value the last expression as text, or null if there is none
 * @param error null on success
 * @param images PNGs in Base64
 * @param notes what else the caller should know, a sentence each
 */
public record ScriptOutcome(
        List<String> output,
        @Nullable String value,
        @Nullable String error,
        List<String> images,
        List<String> notes) {
    ScriptOutcome withNote(String note) {
        return new ScriptOutcome(
                output,
                value,
                error,
                images,
                Stream.concat(notes.stream(), Stream.of(note)).toList());
    }
}
