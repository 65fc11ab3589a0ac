package dev.tollgate.web.internal;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** Writes text as a browser lays it out: spaces collapse, and a break or mark appears only once text follows it. */
final class ProseWriter {
    private final StringBuilder out = new StringBuilder();
    private final StringBuilder opening = new StringBuilder();
    private String indent = "";
    private String lastIndent = "";
    private @Nullable String firstIndent;
    private int breaks;
    private boolean space;
    private int flat;

    void text(String text) {
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            if (unit <= ' ' || unit == 0xA0) {
                space = true;
            } else if (unit != 0xAD) {
                begin();
                out.append(unit);
            }
        }
    }

    /** Writes text with its spaces, even if it is empty. */
    void exact(String text) {
        begin();
        out.append(text);
    }

    /** 1 ends the line and 2 the paragraph. */
    void lineBreak(int count) {
        if (flat > 0) {
            space = true;
        } else if (firstIndent == null) {
            breaks = Math.max(breaks, count);
        }
    }

    /** Puts marks around what the content writes, on one line, unless that is nothing. */
    void wrap(String before, String after, Runnable content) {
        int pending = opening.length();
        int length = out.length();
        opening.append(before);
        flat++;
        content.run();
        flat--;
        if (out.length() == length) {
            opening.setLength(pending);
        } else {
            out.append(after);
        }
    }

    /** Starts the content's first line with one prefix, and the others with another. */
    void indented(String first, String others, Runnable content) {
        String outer = indent;
        String outerFirst = firstIndent;
        firstIndent = requireNonNullElse(firstIndent, indent) + first;
        indent += others;
        content.run();
        indent = outer;
        firstIndent = firstIndent == null ? null : outerFirst;
    }

    boolean isFlat() {
        return flat > 0;
    }

    int length() {
        return out.length();
    }

    private void begin() {
        if (breaks > 0 || out.isEmpty()) {
            if (!out.isEmpty()) {
                String shared = lastIndent.length() < indent.length() ? lastIndent : indent;
                out.append(breaks > 1 ? "\n" + shared.stripTrailing() + "\n" : "\n");
            }
            out.append(requireNonNullElse(firstIndent, indent));
            lastIndent = indent;
        } else if (space) {
            out.append(' ');
        }
        if (!opening.isEmpty()) {
            out.append(opening);
            opening.setLength(0);
        }
        firstIndent = null;
        breaks = 0;
        space = false;
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
