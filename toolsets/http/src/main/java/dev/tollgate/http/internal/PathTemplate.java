package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Glob;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A path of a document, with variables in braces. A fragment only tells two operations apart, and is not sent. */
final class PathTemplate {
    private static final Pattern VARIABLE = Pattern.compile("\\{([^{}/]+)}");

    private final String text;

    PathTemplate(String text) {
        this.text = text;
    }

    private String[] segments() {
        int end = 0;
        while (end < text.length() && text.charAt(end) != '#' && text.charAt(end) != '?') {
            end++;
        }
        return text.substring(0, end).split("/", -1);
    }

    List<String> variables() {
        return VARIABLE.matcher(String.join("/", segments()))
                .results()
                .map(variable -> variable.group(1))
                .toList();
    }

    /** The pairs of a query that some documents write into the path. */
    List<String> query() {
        String[] halves = text.replaceFirst("#.*", "").split("\\?", 2);
        return halves.length == 1 ? List.of() : List.of(literal(halves[1]));
    }

    /** @param values encoded */
    String fill(Map<String, String> values, boolean encodedSlashes) {
        List<String> filled = new ArrayList<>();
        for (String segment : segments()) {
            Matcher variable = VARIABLE.matcher(segment);
            StringBuilder out = new StringBuilder();
            int end = 0;
            while (variable.find()) {
                String value = values.getOrDefault(variable.group(1), "");
                if (value.isEmpty()) {
                    throw ToolException.invalidArguments(
                            "\"" + variable.group(1) + "\" is part of the path, and cannot be empty.");
                }
                out.append(literal(segment.substring(end, variable.start()))).append(value);
                end = variable.end();
            }
            out.append(literal(segment.substring(end)));
            if (end > 0) {
                UrlText.requireOneSegment(out.toString(), encodedSlashes);
            }
            filled.add(out.toString());
        }
        return String.join("/", filled);
    }

    /** Whether the other is a special case of this one, as /users/me is of /users/{id}. */
    boolean isWiderThan(PathTemplate other) {
        String[] ours = segments();
        String[] theirs = other.segments();
        if (ours.length != theirs.length) {
            return false;
        }
        boolean wider = false;
        for (int i = 0; i < ours.length; i++) {
            if (!ours[i].contains("{") && !ours[i].equals(theirs[i])) {
                return false;
            }
            wider |= VARIABLE.matcher(theirs[i]).replaceAll("").length()
                    > VARIABLE.matcher(ours[i]).replaceAll("").length();
        }
        return wider;
    }

    /** Whether an encoded path fits, for a server that decodes first and ignores case. */
    boolean matches(String path) {
        String[] ours = segments();
        String[] given = path.split("/", -1);
        for (int i = 0; i < ours.length && ours.length == given.length; i++) {
            String glob = VARIABLE.matcher(ours[i]).replaceAll("*").toLowerCase(Locale.ROOT);
            if (!Glob.matcher(glob)
                    .test(URLDecoder.decode(given[i].replace("+", "%2B"), UTF_8).toLowerCase(Locale.ROOT))) {
                return false;
            }
        }
        return ours.length == given.length;
    }

    private static String literal(String part) {
        return UrlText.encode(part, "!$&'()*+,;=:@%");
    }

    @Override
    public String toString() {
        return text;
    }
}
