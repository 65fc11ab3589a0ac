package dev.tollgate.files.internal.tree;

import com.google.re2j.Pattern;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A pattern for paths, in any case: {@code *} and {@code ?} within a name, {@code **} across folders, and
 * {@code {a,b}}. One without a slash matches a name at any depth.
 */
public final class PathGlob {
    public static final int MAX_LENGTH = 500;

    private final Pattern pattern;

    public PathGlob(List<String> globs) {
        this.pattern = Pattern.compile(
                globs.stream().map(PathGlob::expression).collect(Collectors.joining("|")),
                Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    }

    /** @param path relative, with forward slashes */
    public boolean matches(String path) {
        return pattern.matches(path);
    }

    private static String expression(String written) {
        String trimmed = written.endsWith("/") ? written.substring(0, written.length() - 1) : written;
        String glob = trimmed.replaceFirst("^\\.?/", "");
        StringBuilder regex = new StringBuilder(trimmed.contains("/") ? "" : "(?:.*/)?");
        boolean choosing = false;
        for (int i = 0; i < glob.length(); i++) {
            char unit = glob.charAt(i);
            if (glob.startsWith("**", i)) {
                boolean folders = glob.startsWith("**/", i);
                regex.append(folders ? "(?:.*/)?" : ".*");
                i += folders ? 2 : 1;
            } else if (choosing ? unit == '}' : unit == '{' && glob.indexOf('}', i) > 0) {
                regex.append(choosing ? ")" : "(?:");
                choosing = !choosing;
            } else if (choosing && unit == ',') {
                regex.append('|');
            } else if (unit == '*' || unit == '?') {
                regex.append(unit == '*' ? "[^/]*" : "[^/]");
            } else {
                regex.append("\\.+()|[]{}^$".indexOf(unit) < 0 ? "" : "\\").append(unit);
            }
        }
        return regex.toString();
    }
}
