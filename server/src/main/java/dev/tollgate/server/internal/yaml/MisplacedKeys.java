package dev.tollgate.server.internal.yaml;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a key that is right but stands in the wrong place. Binding trips over what follows from that, such as a section
 * left empty, so this looks at the whole tree once binding has failed.
 */
public final class MisplacedKeys {
    private static final int MAX_HOMES = 3;
    private static final int MAX_DEPTH = 4;

    /** A mapping that is still open at some line. */
    private record Level(String path, Type type, ConfigNode node) {}

    private final Class<?> rootType;
    private final Map<String, Class<?>> toolsetTypes;
    private List<Level> open = List.of();

    public MisplacedKeys(Class<?> rootType, Map<String, Class<?>> toolsetTypes) {
        this.rootType = rootType;
        this.toolsetTypes = toolsetTypes;
    }

    public Optional<ConfigException> find(ConfigNode.Section root) {
        return visit(List.of(new Level("", rootType, root)));
    }

    private Optional<ConfigException> visit(List<Level> levels) {
        open = levels;
        Level here = levels.get(levels.size() - 1);
        for (Map.Entry<String, ConfigNode> member : children(here.node()).entrySet()) {
            String key = member.getKey();
            ConfigNode value = member.getValue();
            Type type = typeOf(here, key);
            if (here.node() instanceof ConfigNode.Section && (type == null || !fits(value, type))) {
                Optional<String> advice =
                        byIndenting(here, key, value).or(() -> type == null ? elsewhere(here, key) : Optional.empty());
                if (advice.isPresent()) {
                    String name = "\"" + Texts.visible(Texts.cut(key, 60)) + "\"";
                    return Optional.of(value.place()
                            .error((type == null ? "unknown key " + name : name + " is out of place")
                                    + (here.path().isEmpty() ? "" : " in " + here.path()) + ". " + advice.get()));
                }
            }
            Level inner = new Level(joined(here.path(), key), requireNonNullElse(type, Object.class), value);
            Optional<ConfigException> found =
                    visit(Stream.concat(levels.stream(), Stream.of(inner)).toList());
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** Indenting alone can move a key into any mapping that is open at the line before it. */
    private Optional<String> byIndenting(Level here, String key, ConfigNode value) {
        int depth = open.indexOf(here);
        return IntStream.range(0, open.size())
                .filter(index -> index != depth && takes(open.get(index), key, value))
                .boxed()
                .min(Comparator.comparing(
                                (Integer index) -> isMap(open.get(index).type()))
                        .thenComparing(index -> Math.abs(index - depth)))
                .map(index -> "It belongs " + place(open.get(index).path()) + ": indent it "
                        + (index > depth ? "more." : "less."));
    }

    private boolean takes(Level level, String key, ConfigNode value) {
        Type type = typeOf(level, key);
        if (type == null
                || type == Object.class
                || !(level.node() instanceof ConfigNode.Section || isEmpty(level.node()))
                || children(level.node()).containsKey(key)) {
            return false;
        }
        if (!isMap(level.type())) {
            return fits(value, type);
        }
        // Any name will do in a map, so only the value can show that it belongs there.
        return !keys(type, value).isEmpty()
                && value instanceof ConfigNode.Section section
                && !section.members().isEmpty()
                && keys(type, value).keySet().containsAll(section.members().keySet());
    }

    private boolean fits(ConfigNode value, Type type) {
        if (type == Object.class || isEmpty(value)) {
            return true;
        } else if (type == ConfigNode.class) {
            return children(value).containsKey("type");
        }
        if (!(value instanceof ConfigNode.Section section)) {
            return !isMap(type)
                    && (keys(type, value).isEmpty()
                            || RecordKeys.shorthand((Class<?>) type).isPresent());
        }
        return isMap(type)
                || (!keys(type, value).isEmpty()
                        && (section.members().isEmpty()
                                || !Collections.disjoint(
                                        keys(type, value).keySet(),
                                        section.members().keySet())));
    }

    /** A near spelling in the same mapping is the likelier meaning, and binding offers that. */
    private Optional<String> elsewhere(Level here, String key) {
        if (!Spelling.suggestion(key, keys(here.type(), here.node()).keySet()).isEmpty()) {
            return Optional.empty();
        }
        Set<String> homes = new LinkedHashSet<>();
        collectHomes(key, rootType, "", 0, homes);
        List<String> types = toolsetTypes.entrySet().stream()
                .filter(type -> RecordKeys.of(type.getValue()).containsKey(key))
                .map(Map.Entry::getKey)
                .toList();
        if (!types.isEmpty()) {
            homes.add("in a toolset of type " + String.join(" or ", types));
        }
        return homes.isEmpty() || homes.size() > MAX_HOMES
                ? Optional.empty()
                : Optional.of("It belongs " + String.join(", or ", homes) + ". The keys here are: "
                        + String.join(", ", keys(here.type(), here.node()).keySet()) + ".");
    }

    private static void collectHomes(String key, Type type, String path, int depth, Set<String> homes) {
        if (type instanceof ParameterizedType) {
            collectHomes(key, element(type), isMap(type) ? path + ".NAME" : path, depth, homes);
        } else if (isRecord(type) && depth < MAX_DEPTH) {
            RecordKeys.of((Class<?>) type).forEach((name, component) -> {
                if (name.equals(key)) {
                    homes.add(place(path));
                }
                collectHomes(key, component.getGenericType(), joined(path, name), depth + 1, homes);
            });
        }
    }

    /** Null for a key that the level does not have. */
    private @Nullable Type typeOf(Level level, String key) {
        if (level.type() instanceof ParameterizedType) {
            return isMap(level.type()) || level.node() instanceof ConfigNode.Items ? element(level.type()) : null;
        }
        if (level.type() == ConfigNode.class && key.equals("type")) {
            return String.class;
        }
        Map<String, Type> keys = keys(level.type(), level.node());
        boolean free = keys.isEmpty() && level.node() instanceof ConfigNode.Section;
        return free ? Object.class : keys.get(key);
    }

    /** Empty for what is no record, or is of a type that is not known here. */
    private Map<String, Type> keys(Type type, ConfigNode node) {
        Map<String, Type> keys = new LinkedHashMap<>();
        Type record = type;
        if (type == ConfigNode.class
                && children(node).get("type") instanceof ConfigNode.Scalar name
                && toolsetTypes.containsKey(name.text())) {
            record = requireNonNull(toolsetTypes.get(name.text()));
            keys.put("type", String.class);
            keys.put("prefix", String.class);
            keys.put("rename", Object.class);
        }
        if (isRecord(record)) {
            RecordKeys.of((Class<?>) record).forEach((key, component) -> keys.put(key, component.getGenericType()));
        }
        return keys;
    }

    private static Map<String, ConfigNode> children(ConfigNode node) {
        Map<String, ConfigNode> items = new LinkedHashMap<>();
        if (node instanceof ConfigNode.Items list) {
            list.items().forEach(item -> items.put(String.valueOf(items.size()), item));
        }
        return node instanceof ConfigNode.Section section ? section.members() : items;
    }

    private static boolean isEmpty(ConfigNode node) {
        return node instanceof ConfigNode.Scalar scalar && scalar.isNull();
    }

    private static boolean isRecord(Type type) {
        return type instanceof Class<?> plain && plain.isRecord() && plain != ByteSize.class;
    }

    private static boolean isMap(Type type) {
        return type instanceof ParameterizedType generic && generic.getRawType() == Map.class;
    }

    private static Type element(Type container) {
        Type[] parts = ((ParameterizedType) container).getActualTypeArguments();
        return parts[parts.length - 1];
    }

    private static String joined(String path, String key) {
        return path.isEmpty() ? key : path + "." + key;
    }

    private static String place(String path) {
        return path.isEmpty() ? "at the top level" : "under " + path;
    }
}
