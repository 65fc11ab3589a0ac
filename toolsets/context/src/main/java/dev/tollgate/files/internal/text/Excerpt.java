package dev.tollgate.files.internal.text;

import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.internal.paging.Paging;
import java.io.IOException;
import java.util.Map;

/** A range of lines, as much of it as fits one answer. A last line in brackets says what is missing. */
public record Excerpt(int startLine, int startColumn, int maxLines, int maxChars) {
    /** Opens the text at its start. */
    @FunctionalInterface
    public interface Source {
        LineSource open() throws IOException;
    }

    /** Adds the arguments that {@link #of} reads. */
    public static Tool.Builder arguments(Tool.Builder tool) {
        return tool.optionalArgument("start_line", "integer", "The first line, from 1. -50 gives the last 50 lines.")
                .optionalArgument("max_lines", "integer", "Default: as many as fit.")
                .optionalArgument(
                        "start_column", "integer", "Where to start in the first line, to go on with one that was cut.");
    }

    public static Excerpt of(Map<String, Object> arguments, int maxChars) {
        int most = Integer.MAX_VALUE;
        return new Excerpt(
                Paging.number(arguments, "start_line", 1, -most, most),
                Paging.number(arguments, "start_column", 1, 1, most),
                Paging.number(arguments, "max_lines", most, 1, most),
                maxChars);
    }

    /** @param count whether to read on to the end, to say how many lines there are */
    public String read(Source source, boolean count) throws IOException {
        long first = Math.max(1, startLine);
        if (startLine < 0) {
            try (LineSource lines = source.open()) {
                first = Math.max(1, lines.skip(Long.MAX_VALUE) + startLine + 1);
            }
        }
        try (LineSource lines = source.open()) {
            long passed = lines.skip(first - 1);
            if (first > 1 && !lines.hasNext()) {
                throw ToolException.invalidArguments("start_line is past the end: the last line is " + passed + ".");
            }
            return lines.hasNext() ? collect(lines, first, count) : "[The file is empty.]";
        }
    }

    private String collect(LineSource lines, long first, boolean count) throws IOException {
        StringBuilder text = new StringBuilder();
        long read = first - 1;
        long shown = read;
        String next = "";
        while (next.isEmpty() && lines.hasNext()) {
            int room = Math.max(0, maxChars - text.length());
            int from = read < first ? startColumn - 1 : 0;
            String line = lines.next(from, room + 1);
            read++;
            if (line.length() < room && read - first < maxLines) {
                text.append(line).append(lines.ended() ? "\n" : "");
                shown = read;
            } else if (read > first) {
                next = "start_line=" + read;
            } else {
                int cut = Paging.boundary(line, room - 1);
                text.append(line, 0, cut);
                shown = read;
                next = "start_line=" + read + " and start_column=" + ((long) from + cut + 1);
            }
        }
        if (next.isEmpty() && first == 1 && startColumn == 1) {
            return text.toString();
        }
        String total = count || next.isEmpty() ? " of " + (read + lines.skip(Long.MAX_VALUE)) : "";
        return text + "\n[Lines " + first + "-" + shown + total + "."
                + (next.isEmpty() ? "" : " For more, call again with " + next + ".") + "]";
    }
}
