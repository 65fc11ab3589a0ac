package dev.tollgate.python.internal;

import dev.tollgate.Content;
import dev.tollgate.ToolResult;
import dev.tollgate.python.internal.pool.ScriptOutcome;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Writes an outcome in mcp-run-python's form. */
final class ResultForm {
    /** The opening bracket of anything that a reader could take for one of the form's tags. */
    private static final Pattern TAG =
            Pattern.compile("(?iU)<(?=\\s*+/?\\s*+(?:status|output|return_value|error)\\b)([^<>]{0,100}+)(>?)");

    private ResultForm() {}

    static ToolResult of(ScriptOutcome outcome) {
        List<Content> blocks = new ArrayList<>(List.of(new Content.Text(text(outcome))));
        outcome.images().forEach(png -> blocks.add(new Content.Media("image/png", png)));
        outcome.notes().forEach(note -> blocks.add(new Content.Text(note)));
        return ToolResult.of(blocks);
    }

    static String text(ScriptOutcome outcome) {
        StringBuilder text =
                new StringBuilder("<status>" + (outcome.error() == null ? "success" : "run-error") + "</status>");
        if (!outcome.output().isEmpty()) {
            append(text, "output", String.join("\n", outcome.output()));
        }
        if (outcome.error() != null) {
            append(text, "error", outcome.error());
        } else if (outcome.value() != null && !outcome.value().isEmpty()) {
            append(text, "return_value", outcome.value());
        }
        return text.toString();
    }

    private static void append(StringBuilder text, String tag, String content) {
        String escaped = TAG.matcher(content).replaceAll(match -> match.group(2).isEmpty() ? "&lt;$1" : "&lt;$1&gt;");
        text.append("\n<")
                .append(tag)
                .append(">\n")
                .append(escaped)
                .append("\n</")
                .append(tag)
                .append('>');
    }
}
