package dev.tollgate.semantic.internal.project;

import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A YAML mapping that knows its place. Keys are read in snake_case, however they were written. */
final class ProjectFields {
    private static final int MAX_MERGES = 20;
    private static final Pattern HUMP = Pattern.compile("(?<=[a-z])(?=[A-Z])");
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    private final String file;
    private final @Nullable Node node;
    private final Map<String, NodeTuple> members = new LinkedHashMap<>();

    private ProjectFields(String file, @Nullable Node node) {
        this.file = file;
        this.node = node;
        if (node != null && !isNull(node)) {
            collect(node, 0);
        }
    }

    static ProjectFields parse(String text, String file) {
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(text.length() + 1)
                .setMaxAliasesForCollections(10_000)
                .build();
        try {
            return new ProjectFields(
                    file, new Compose(settings).composeString(text).orElse(null));
        } catch (MarkedYamlEngineException e) {
            String line =
                    e.getProblemMark().map(mark -> ":" + (mark.getLine() + 1)).orElse("");
            throw new ProjectException(file + line, "this is not valid YAML: " + Texts.sentence(e.getProblem()));
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw new ProjectException(file, "this is not valid YAML: " + Texts.sentence(Texts.reason(e)));
        } catch (StackOverflowError e) {
            throw new ProjectException(file, "the YAML is nested too deeply.");
        }
    }

    private void collect(Node source, int depth) {
        if (!(source instanceof MappingNode mapping) || depth > MAX_MERGES) {
            throw new ProjectException(place(source), "expected keys with values here, as in \"name: orders\".");
        }
        List<Node> merged = new ArrayList<>();
        for (NodeTuple member : mapping.getValue()) {
            String key = Project.key(
                    HUMP.matcher(scalar(member.getKeyNode(), "a key")).replaceAll("_"));
            if (key.equals("<<")) {
                merged.addAll(items(member.getValueNode()));
            } else if (members.putIfAbsent(key, member) != null && depth == 0) {
                throw new ProjectException(place(member.getKeyNode()), key + " is given twice. Remove one.");
            }
        }
        merged.forEach(other -> collect(other, depth + 1));
    }

    /** Refuses every other key, since it may be a restriction that would go unenforced. */
    ProjectFields only(String keys) {
        List<String> known = List.of(keys.split(" "));
        for (String key : members.keySet()) {
            if (!known.contains(key)) {
                throw problem(key, "unknown key \"" + key + "\"." + Spelling.suggestion(key, known));
            }
        }
        return this;
    }

    boolean has(String key) {
        return value(key) != null;
    }

    /** Empty if the key is missing. */
    String text(String key) {
        Node value = value(key);
        return value == null ? "" : scalar(value, key);
    }

    String text(String key, String otherwise) {
        return text(key).isEmpty() ? otherwise : text(key);
    }

    String required(String key) {
        if (text(key).isEmpty()) {
            throw problem(key, key + " is missing.");
        }
        return text(key);
    }

    boolean flag(String key) {
        return members.containsKey(key)
                && switch (Project.key(text(key))) {
                    case "true", "yes", "on", "1" -> true;
                    case "false", "no", "off", "0" -> false;
                    default -> throw problem(key, key + " must be true or false.");
                };
    }

    String description() {
        return text("description", section("properties").text("description"));
    }

    /** A list of texts, or one text alone. */
    List<String> texts(String key) {
        return items(value(key)).stream()
                .map(item -> scalar(item, key))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    List<ProjectFields> list(String key) {
        return items(value(key)).stream()
                .map(item -> new ProjectFields(file, item))
                .toList();
    }

    ProjectFields section(String key) {
        return new ProjectFields(file, value(key));
    }

    boolean isSection(String key) {
        return value(key) instanceof MappingNode;
    }

    /** The members as they were spelt, each a mapping. */
    Map<String, ProjectFields> sections() {
        Map<String, ProjectFields> sections = new LinkedHashMap<>();
        members.forEach((key, member) -> sections.put(scalar(member.getKeyNode(), key), section(key)));
        return sections;
    }

    /** With the spaces at its ends, as a password may have them. */
    String exactText(String key) {
        return value(key) instanceof ScalarNode scalar ? scalar.getValue() : text(key);
    }

    /** The members as they were spelt, each with a list of texts. */
    Map<String, List<String>> lists() {
        Map<String, List<String>> lists = new LinkedHashMap<>();
        members.forEach((key, member) -> lists.put(scalar(member.getKeyNode(), key), texts(key)));
        return lists;
    }

    String place() {
        return place(node);
    }

    ProjectException problem(String key, String problem) {
        NodeTuple member = members.get(key);
        return new ProjectException(place(member == null ? node : member.getKeyNode()), problem);
    }

    private String place(@Nullable Node at) {
        return file
                + (at == null
                        ? ""
                        : at.getStartMark()
                                .map(mark -> ":" + (mark.getLine() + 1))
                                .orElse(""));
    }

    private @Nullable Node value(String key) {
        NodeTuple member = members.get(key);
        return member == null || isNull(member.getValueNode()) ? null : member.getValueNode();
    }

    private String scalar(Node value, String what) {
        if (value instanceof ScalarNode scalar) {
            return scalar.getValue().strip();
        }
        throw new ProjectException(place(value), what + " must be text. Put it in quotes.");
    }

    private static List<Node> items(@Nullable Node value) {
        return value == null ? List.of() : value instanceof SequenceNode list ? list.getValue() : List.of(value);
    }

    private static boolean isNull(Node value) {
        return value instanceof ScalarNode scalar && scalar.isPlain() && NULLS.contains(scalar.getValue());
    }
}
