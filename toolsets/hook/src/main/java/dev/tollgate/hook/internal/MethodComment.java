package dev.tollgate.hook.internal;

import dev.tollgate.internal.text.Texts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a method's Javadoc and source say, as plain text.
 *
 * @param summary the first paragraph
 * @param names the parameter names, if the source was read
 */
record MethodComment(String summary, Map<String, String> parameters, List<String> names) {
    private static final Pattern BLOCK_TAG = Pattern.compile("(?m)^\\h*@(?=[a-z])");
    private static final Pattern PARAM = Pattern.compile("(?s)param\\s+(\\w+)\\s+(.*)");
    private static final Pattern INLINE_TAG = Pattern.compile("\\{@(\\w+)\\s*([^{}]*)}");
    private static final int MAX_LENGTH = 2000;

    static MethodComment parse(String javadoc, List<String> names) {
        List<String> parts = List.of(BLOCK_TAG.split(javadoc.replaceAll("(?m)^\\h*\\*+", ""), -1));
        Map<String, String> parameters = new HashMap<>();
        parts.stream()
                .skip(1)
                .map(PARAM::matcher)
                .filter(Matcher::matches)
                .forEach(tag -> parameters.put(tag.group(1), plain(tag.group(2))));
        String summary = Pattern.compile("(?i)<p>|<pre>|\\n\\h*\\n")
                .splitAsStream(parts.get(0))
                .map(MethodComment::plain)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        return new MethodComment(summary, parameters, names);
    }

    private static String plain(String text) {
        // Angle brackets in {@code} are set aside as entities while the HTML is taken out.
        String expanded = INLINE_TAG
                .matcher(text)
                .replaceAll(tag -> Matcher.quoteReplacement((tag.group(1).startsWith("link")
                                ? tag.group(2)
                                        .replaceFirst("(?s)^[^\\s(]+(\\([^)]*\\))?\\s+(?=\\S)", "")
                                        .replaceFirst("^#", "")
                                        .replace('#', '.')
                                : tag.group(2))
                        .replace("<", "&lt;")));
        return Texts.cut(
                expanded.replaceAll("</?[a-zA-Z][^<>]*>", "")
                        .replace("&lt;", "<")
                        .replace("&gt;", ">")
                        .replace("&quot;", "\"")
                        .replace("&amp;", "&")
                        .replaceAll("\\s+", " ")
                        .strip(),
                MAX_LENGTH);
    }
}
