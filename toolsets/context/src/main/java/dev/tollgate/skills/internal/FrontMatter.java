package dev.tollgate.skills.internal;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * Markdown that starts with YAML between two lines of {@code ---}.
 *
 * @param fields the top-level keys that have a single value, each as it was written
 */
record FrontMatter(Map<String, String> fields, String body) {
    private static final int MAX_LENGTH = 64 * 1024;
    private static final Pattern OPENING = Pattern.compile("[\\s\\h]*+---\\h*+\n");
    private static final Pattern CLOSING = Pattern.compile("(?md)^---\\h*+$");
    private static final Pattern PLAIN_VALUE =
            Pattern.compile("(?md)^(description|compatibility):\\h++([^\"'|>\n].*)$");

    /**
     * @param text with LF line ends
     * @throws IOException with a sentence that says what to mend
     */
    static FrontMatter parse(String text) throws IOException {
        Matcher opening = OPENING.matcher(text);
        if (!opening.lookingAt()) {
            throw new IOException("It must start with a line of ---, then name and description, then --- again.");
        }
        Matcher closing = CLOSING.matcher(text);
        if (!closing.find(opening.end()) || closing.start() > MAX_LENGTH) {
            throw new IOException("No line of --- closes its front matter within " + MAX_LENGTH + " characters.");
        }
        // Blank lines stand for the opening, so that an error names the file's own line.
        String yaml = opening.group().replaceAll("[^\n]", "") + text.substring(opening.end(), closing.start());
        return new FrontMatter(fields(yaml), text.substring(closing.end()).strip());
    }

    String field(String name) {
        return fields.getOrDefault(name, "");
    }

    private static Map<String, String> fields(String yaml) throws IOException {
        if (!(compose(yaml) instanceof MappingNode mapping)) {
            throw new IOException("Its front matter must have the keys name and description.");
        }
        Map<String, String> fields = new HashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            if (entry.getKeyNode() instanceof ScalarNode key
                    && entry.getValueNode() instanceof ScalarNode value
                    && !value.getTag().equals(Tag.NULL)
                    && fields.put(
                                    key.getValue(),
                                    value.getValue()
                                            .replaceAll("[\\s\\h]+", " ")
                                            .strip())
                            != null) {
                throw new IOException("Its front matter has the key \"" + Texts.cut(key.getValue(), 64) + "\" twice.");
            }
        }
        return fields;
    }

    /** Other clients accept a description such as {@code Use when: ...} without quotes, so many skills have one. */
    private static @Nullable Node compose(String yaml) throws IOException {
        try {
            return strictly(yaml);
        } catch (IOException e) {
            return strictly(PLAIN_VALUE
                    .matcher(yaml)
                    .replaceAll(line -> Matcher.quoteReplacement(line.group(1) + ": " + Json.write(line.group(2)))));
        }
    }

    private static @Nullable Node strictly(String yaml) throws IOException {
        try {
            return new Compose(LoadSettings.builder().build())
                    .composeString(yaml)
                    .orElse(null);
        } catch (MarkedYamlEngineException e) {
            String line = e.getProblemMark()
                    .map(mark -> " in line " + (mark.getLine() + 1))
                    .orElse("");
            throw new IOException(
                    "Its front matter is not valid YAML" + line + ": "
                            + Texts.sentence(Texts.cut(String.valueOf(e.getProblem()), 200)),
                    e);
        } catch (YamlEngineException | IllegalArgumentException | IndexOutOfBoundsException | StackOverflowError e) {
            throw new IOException(
                    "Its front matter is not valid YAML: " + Texts.sentence(Texts.cut(Texts.reason(e), 200)), e);
        }
    }
}
