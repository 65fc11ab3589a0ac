package dev.tollgate.semantic.internal.project;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The prose and the example queries of a project. */
public record Knowledge(List<Passage> passages, List<Pair> pairs) {
    private static final int LONGEST_PASSAGE = 4000;
    private static final Pattern HEADING = Pattern.compile("(?m)^(?=## )");
    private static final Pattern FENCE = Pattern.compile("(?m)^---[ \\t]*$");

    /** A part of a Markdown file, such as some business rules. */
    public record Passage(String file, String text) {}

    /** A question, and the SQL that answers it. */
    public record Pair(String question, String sql, String tags, String place) {}

    static Knowledge read(ProjectFolder folder) {
        List<Passage> passages = new ArrayList<>();
        for (String file : folder.matching("instructions\\.md|knowledge/(rules|glossary|metrics|caveats)/.*\\.md")) {
            HEADING.splitAsStream(folder.text(file)).forEach(section -> split(file, section, passages));
        }
        List<Pair> pairs = new ArrayList<>();
        for (String file : folder.matching("knowledge/sql/.*\\.md")) {
            String text = folder.text(file);
            Matcher fence = FENCE.matcher(text);
            // A file without front matter, such as a README, is no pair.
            if (fence.find() && text.substring(0, fence.start()).isBlank()) {
                pairs.add(pair(ProjectFields.parse(fence.find() ? text.substring(0, fence.start()) : text, file)));
            }
        }
        for (String file : folder.matching("queries\\.ya?ml")) {
            folder.fields(file).only("version pairs").list("pairs").forEach(entry -> pairs.add(pair(entry)));
        }
        return new Knowledge(passages, pairs);
    }

    private static Pair pair(ProjectFields fields) {
        return new Pair(
                fields.required("nl"), fields.required("sql"), String.join(" ", fields.texts("tags")), fields.place());
    }

    private static void split(String file, String section, List<Passage> passages) {
        for (int start = 0; start < section.length(); ) {
            int end = Math.min(section.length(), start + LONGEST_PASSAGE);
            if (end < section.length()) {
                int line = section.lastIndexOf('\n', end);
                end = line > start ? line : end - (Character.isLowSurrogate(section.charAt(end)) ? 1 : 0);
            }
            String text = section.substring(start, end).strip();
            if (!text.isEmpty()) {
                passages.add(new Passage(file, text));
            }
            start = end;
        }
    }
}
