package dev.tollgate.server.internal.yaml;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Config as it was written, before variables are filled in and types are known. A member's place is its key's. */
public sealed interface ConfigNode {
    ConfigPlace place();

    /** How a scalar was written: bare, in quotes, or on the command line, where {@code $} means nothing. */
    enum Style {
        PLAIN,
        QUOTED,
        LITERAL
    }

    record Scalar(String text, Style style, ConfigPlace place) implements ConfigNode {
        boolean isNull() {
            return style == Style.PLAIN
                    && Set.of("", "~", "null", "Null", "NULL").contains(text);
        }
    }

    record Items(List<ConfigNode> items, ConfigPlace place) implements ConfigNode {}

    record Section(Map<String, ConfigNode> members, ConfigPlace place) implements ConfigNode {
        public Section without(String... keys) {
            Map<String, ConfigNode> rest = new LinkedHashMap<>(members);
            Stream.of(keys).forEach(rest::remove);
            return new Section(rest, place);
        }

        public Section with(String key, ConfigNode value) {
            Map<String, ConfigNode> more = new LinkedHashMap<>(members);
            more.put(key, value);
            return new Section(more, place);
        }
    }

    /** The place of the deepest part of a dotted key that exists. */
    default ConfigPlace locate(String key) {
        Map<String, ConfigNode> children = new HashMap<>();
        if (this instanceof Section section) {
            children.putAll(section.members());
        } else if (this instanceof Items list) {
            IntStream.range(0, list.items().size())
                    .forEach(i -> children.put(String.valueOf(i), list.items().get(i)));
        }
        return children.entrySet().stream()
                .filter(child -> (key + ".").startsWith(child.getKey() + "."))
                .max(Comparator.comparingInt(child -> child.getKey().length()))
                .map(child -> child.getValue()
                        .locate(key.substring(
                                Math.min(key.length(), child.getKey().length() + 1))))
                .orElse(place());
    }

    /** The content without its places, to compare. */
    default Object content() {
        if (this instanceof Section section) {
            return section.members().entrySet().stream()
                    .collect(Collectors.toMap(
                            Map.Entry::getKey, member -> member.getValue().content()));
        }
        return this instanceof Items list
                ? list.items().stream().map(ConfigNode::content).toList()
                : ((Scalar) this).text();
    }
}
