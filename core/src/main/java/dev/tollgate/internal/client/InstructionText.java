package dev.tollgate.internal.client;

import dev.tollgate.internal.text.Texts;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts the server's instructions together, for clients that may read only their start. */
public final class InstructionText {
    /** Claude Code drops the rest. */
    private static final int SURE_LENGTH = 2048;

    private InstructionText() {}

    /** The operator's come first. Where not all is sure to be read, the shorter parts follow first, so that no list crowds them out. */
    public static String of(Stream<String> operators, Stream<String> toolsets) {
        List<String> first = operators.toList();
        List<String> parts = toolsets.toList();
        String whole = joined(first, parts.stream());
        return whole.length() <= SURE_LENGTH
                ? whole
                : joined(first, parts.stream().sorted(Comparator.comparingInt(String::length)));
    }

    private static String joined(List<String> first, Stream<String> rest) {
        return Stream.concat(first.stream(), rest)
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("\n\n"));
    }

    public static Optional<String> warning(String instructions) {
        return instructions.length() <= SURE_LENGTH
                ? Optional.empty()
                : Optional.of("They have " + instructions.length()
                        + " characters, and Claude Code reads only the first " + SURE_LENGTH
                        + ". It loses all from \""
                        + Texts.cut(instructions.substring(SURE_LENGTH).replaceAll("\\s+", " "), 40)
                        + "\". Put what matters first, and move details to skills.");
    }
}
