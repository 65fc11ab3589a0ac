package dev.tollgate.files.internal;

import dev.tollgate.ByteSize;
import dev.tollgate.ToolException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text after an edit. Any line end matches any other, and all outside the matches stays as it was. */
record Replacement(String text, int count, long firstLine) {
    private static final Pattern LINE_END = Pattern.compile("\r\n|\r|\n");

    /** @param limit the most characters that the result may have */
    static Replacement of(String original, String oldText, String newText, boolean all, int limit) {
        String text = withLineEnds(original, "\n");
        String wanted = withLineEnds(oldText, "\n");
        int first = wanted.isEmpty() ? -1 : text.indexOf(wanted);
        if (first < 0) {
            throw ToolException.invalidArguments(
                    wanted.isEmpty()
                            ? "old_text cannot be empty."
                            : "old_text is not in the file. It must match exactly, with its spaces and tabs. Nothing was changed.");
        }
        int second = text.indexOf(wanted, first + 1);
        if (second >= 0 && !all) {
            long line = lineOf(text, first);
            long nextLine = lineOf(text, second);
            throw ToolException.invalidArguments("old_text is in the file more than once, first in "
                    + (line == nextLine ? "line " + line : "lines " + line + " and " + nextLine)
                    + ". Add text around it, or set replace_all to true. Nothing was changed.");
        }
        String replacement = withLineEnds(newText, lineEnd(original, advance(original, 0, first)));
        StringBuilder result = new StringBuilder();
        int count = 0;
        int done = 0;
        int copied = 0;
        for (int at = first; at >= 0; at = text.indexOf(wanted, done)) {
            int start = advance(original, copied, at - done);
            result.append(original, copied, start).append(replacement);
            if (result.length() > limit) {
                throw ToolException.invalidArguments(
                        "The edit would make the file larger than its limit of " + new ByteSize(limit) + ".");
            }
            copied = advance(original, start, wanted.length());
            done = at + wanted.length();
            count++;
        }
        return new Replacement(
                result.append(original, copied, original.length()).toString(), count, lineOf(text, first));
    }

    /** The first line end from an index on, else the text's first, else LF. */
    static String lineEnd(String text, int from) {
        Matcher end = LINE_END.matcher(text);
        return end.find(from) || end.find(0) ? end.group() : "\n";
    }

    static String withLineEnds(String text, String end) {
        return text.replace("\r\n", "\n").replace('\r', '\n').replace("\n", end);
    }

    /** Moves on by so many characters, counting CRLF as one. */
    private static int advance(String text, int from, int characters) {
        int at = from;
        for (int i = 0; i < characters; i++) {
            at += text.startsWith("\r\n", at) ? 2 : 1;
        }
        return at;
    }

    private static long lineOf(String text, int index) {
        return 1 + text.chars().limit(index).filter(unit -> unit == '\n').count();
    }
}
