package dev.tollgate.internal.citation;

import dev.tollgate.internal.text.Texts;
import java.util.List;
import java.util.regex.Pattern;

/** Citation tags, such as {@code [REF|d_1|a_2]}, in text. */
final class CitationTags {
    private static final Pattern OPENING = Pattern.compile("(?i)(\\[\\s{0,8}REF\\s{0,8})\\|");
    private static final Pattern TAG = Pattern.compile("(?i)\\[\\s{0,8}REF\\s{0,8}\\|([^\\[\\]]*+)");
    private static final Pattern SEPARATOR = Pattern.compile("[|,\\s]+");

    private CitationTags() {}

    /** Puts a broken bar in every tag, so that data cannot pass for a citation. */
    static String disarm(String text) {
        return OPENING.matcher(text).replaceAll("$1¦");
    }

    /** What the text cites, each id once, in order. */
    static List<String> cited(String text) {
        return TAG.matcher(text)
                .results()
                .flatMap(tag -> SEPARATOR.splitAsStream(tag.group(1)))
                .filter(id -> !id.isEmpty())
                .map(id -> Texts.cut(id, 40))
                .distinct()
                .toList();
    }
}
