package dev.tollgate.semantic.internal.project;

import dev.tollgate.internal.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The prose and the example queries of a project. */
public record Knowledge(List<Passage> passages, List<Pair> pairs) {
    private static final int LONGEST_PASSAGE = 4000;
    private static final Pattern HEADING = Pattern.compile("(?m)^(?=## )");

    /** A part of a Markdown file, such as some business rules. */
    public record Passage(String file, String text) {}

    /**
     * A question, and the SQL that answers it.
     *
     * @param notes what else Wren's files say of it: tags, source, datasource and created_at
     */
    public record Pair(String question, String sql, Map<String, Object> notes, String place) {
        public String tags() {
            return Json.asList(notes.get("tags")).stream().map(String::valueOf).collect(Collectors.joining(" "));
        }
    }

    static Knowledge read(ProjectFolder folder) {
        List<Passage> passages = new ArrayList<>();
        for (String file : folder.matching("instructions\\.md|knowledge/(rules|glossary|metrics|caveats)/.*\\.md")) {
            HEADING.splitAsStream(folder.text(file)).forEach(section -> split(file, section, passages));
        }
        List<Pair> pairs = new ArrayList<>();
        for (String file : folder.matching("knowledge/sql/.*\\.md|queries\\.ya?ml")) {
            pairs.addAll(PairFiles.parse(folder.text(file), file));
        }
        return new Knowledge(passages, pairs);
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
