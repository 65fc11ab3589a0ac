package dev.tollgate.internal.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A {@code .env} file. It may belong to another program, so a line that cannot be read matters only to someone who
 * looks for a variable and finds none.
 */
public final class DotEnv {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern NAME = Pattern.compile("\\h*(?:export\\h+)?([A-Za-z_][A-Za-z0-9_.]*)\\h*=(\\h*)");
    private static final Pattern REST = Pattern.compile("\\h*(#.*)?");

    private final Map<String, String> values = new HashMap<>();
    private final Map<String, String> broken = new HashMap<>();
    private String problem = "";

    public DotEnv(Path file) {
        if (!Files.isRegularFile(file)) {
            return;
        }
        try {
            parse(file, TextFiles.read(file, MAX_BYTES) + "\n");
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    public Optional<String> get(String name) {
        if (broken.containsKey(name)) {
            throw new IllegalArgumentException(broken.get(name));
        }
        return Optional.ofNullable(values.get(name));
    }

    /** A sentence about the first line that was skipped, or an empty string. */
    public String problem() {
        return problem;
    }

    private void parse(Path file, String text) {
        int line = 1;
        for (int at = 0; at < text.length(); ) {
            int end = text.indexOf('\n', at);
            Matcher name = NAME.matcher(text).region(at, end);
            if (name.lookingAt()) {
                end = assign(name, text, file + ":" + line);
            } else if (problem.isEmpty() && !REST.matcher(text).region(at, end).matches()) {
                problem = " " + file + ":" + line + " was skipped, as it is not NAME=value.";
            }
            line += (int) text.substring(at, end + 1)
                    .chars()
                    .filter(character -> character == '\n')
                    .count();
            at = end + 1;
        }
    }

    /** Returns where the value's last line ends. */
    private int assign(Matcher name, String text, String place) {
        String key = name.group(1);
        int start = name.end();
        char quote = text.charAt(start);
        broken.remove(key);
        if (quote != '"' && quote != '\'') {
            int end = text.indexOf('\n', start);
            values.put(
                    key,
                    (name.group(2) + text.substring(start, end))
                            .replaceFirst("\\h#.*", "")
                            .replaceAll("^\\h+|\\h+$", ""));
            return end;
        }
        StringBuilder value = new StringBuilder();
        int at = start + 1;
        for (; at < text.length() && text.charAt(at) != quote; at++) {
            int escape = quote == '"' && text.charAt(at) == '\\' ? "n\"\\".indexOf(text.charAt(at + 1)) : -1;
            value.append(escape < 0 ? text.charAt(at) : "\n\"\\".charAt(escape));
            at += escape < 0 ? 0 : 1;
        }
        int end = at < text.length() ? text.indexOf('\n', at) : -1;
        if (end < 0 || !REST.matcher(text).region(at + 1, end).matches()) {
            broken.put(
                    key,
                    "the quotes around the value of " + key + " at " + place + " do not close where the value ends.");
            return text.indexOf('\n', start);
        }
        values.put(key, value.toString());
        return end;
    }
}
