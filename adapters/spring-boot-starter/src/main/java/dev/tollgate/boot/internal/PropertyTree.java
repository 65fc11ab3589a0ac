package dev.tollgate.boot.internal;

import dev.tollgate.server.internal.yaml.ConfigNode;
import dev.tollgate.server.internal.yaml.ConfigPlace;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts Spring's flat names, such as {@code .rules[0].when} and {@code .columns[sale.card]}, back into a tree. */
final class PropertyTree {
    private static final Pattern PART = Pattern.compile("\\[[^]]*]|[^.\\[]+");
    private static final Pattern INDEX = Pattern.compile("\\[\\d+]");

    private final Map<String, PropertyTree> children = new LinkedHashMap<>();
    private final ConfigPlace place;
    private @Nullable ConfigNode value;

    PropertyTree(ConfigPlace place) {
        this.place = place;
    }

    void put(String name, ConfigNode leaf) {
        PropertyTree at = this;
        for (String part : PART.matcher(name).results().map(MatchResult::group).toList()) {
            String key = part.startsWith("[") && !INDEX.matcher(part).matches()
                    ? part.substring(1, part.length() - 1)
                    : part;
            at = at.children.computeIfAbsent(key, unused -> new PropertyTree(leaf.place()));
        }
        at.value = leaf;
    }

    ConfigNode.Section toSection() {
        return section("tollgate");
    }

    private ConfigNode toNode(String path) {
        if (value != null) {
            if (!children.isEmpty()) {
                throw value.place().error(path + " has both a value and keys under it. Remove one or the other.");
            }
            return value;
        }
        if (children.keySet().stream().noneMatch(INDEX.asMatchPredicate())) {
            return section(path);
        }
        List<ConfigNode> items = new ArrayList<>();
        while (items.size() < children.size()) {
            String index = "[" + items.size() + "]";
            PropertyTree item = children.get(index);
            if (item == null) {
                throw place.error(path + index + " is missing. Number a list from 0, without gaps, in each source.");
            }
            items.add(item.toNode(path + index));
        }
        return new ConfigNode.Items(items, place);
    }

    private ConfigNode.Section section(String path) {
        Map<String, ConfigNode> members = new LinkedHashMap<>();
        children.forEach((key, child) -> members.put(key, child.toNode(path + "." + key)));
        return new ConfigNode.Section(members, place);
    }
}
