package dev.tollgate.server.internal.yaml;

import java.util.List;
import java.util.regex.Pattern;

/** The likely cause of a YAML parser's complaint. It never quotes the line, which may hold a password. */
final class SyntaxAdvice {
    private static final Pattern ASSIGNMENT = Pattern.compile("\\s*(- )?[\\w-]+(:[^\\s/]|\\s*=).*");
    private static final String KEY = "(?:- )?[\\w\"'*.-]+:";

    private SyntaxAdvice() {}

    /** A space and a sentence, or nothing. Lines count from 0. */
    static String on(String problem, String text, int line) {
        List<String> lines = text.lines().toList();
        String source = line < lines.size() ? lines.get(line) : "";
        int before = Math.min(line, lines.size()) - 1;
        while (before >= 0 && lines.get(before).matches("\\s*(#.*)?")) {
            before--;
        }
        if (source.matches(".*[\\[{,][^\"']*\\$\\{.*")) {
            return " Inside [ ] or { }, put quotes around ${...}.";
        } else if (source.matches(" *\t.*")) {
            return " Indent with spaces, not tabs.";
        } else if (source.startsWith("```")) {
            return " Remove the lines of backticks, which came from a Markdown page.";
        } else if (problem.contains("escape")) {
            return " Inside double quotes a backslash starts an escape. Put single quotes around a Windows path or a pattern.";
        } else if (before >= 0 && ASSIGNMENT.matcher(lines.get(before)).matches()) {
            return " Write line " + (before + 1) + " as \"key: value\", with a colon and a space.";
        } else if (source.matches("\\s*" + KEY + " +[^\"'\\[{#][^#]*: .*")) {
            return " Put quotes around a value that holds \": \".";
        } else if (source.matches("\\s*" + KEY + " +('[^']*'|\"[^\"]*\") *[^\\s#].*")) {
            return " A value that starts with a quote ends at the next. Put the other kind of quotes around the whole value.";
        } else if (problem.contains("mapping values are not allowed") && before >= 0) {
            return lines.get(before).contains(":")
                    ? " This key is indented under line " + (before + 1)
                            + ", which has a value already. Indent it less."
                    : " Line " + (before + 1) + " lacks the colon after its key.";
        } else if (problem.contains("<block end>")) {
            return " Keys of one mapping, and items of one list, must start in the same column.";
        }
        return "";
    }
}
