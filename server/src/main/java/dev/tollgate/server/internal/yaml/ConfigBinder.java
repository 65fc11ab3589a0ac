package dev.tollgate.server.internal.yaml;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.ConfigKeys;
import dev.tollgate.Secrets;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns nodes into config records, as {@link ConfigKeys} describes. Every error names the file, line and key. */
public final class ConfigBinder {
    private static final Set<String> SECRET_KEYS = Set.of("password", "token");

    private final ConfigVariables variables;
    private final Secrets secrets;

    public ConfigBinder(ConfigVariables variables, Secrets secrets) {
        this.variables = variables;
        this.secrets = secrets;
    }

    /**
     * @param path the dotted key of the node, or an empty string for the root
     * @param siblings keys that the caller reads itself, to be offered as corrections too
     */
    public <T> T bind(ConfigNode node, Class<T> type, String path, String... siblings) {
        if (node instanceof ConfigNode.Section section && type.isRecord()) {
            return type.cast(record(section.without(siblings), type, path, List.of(siblings)));
        }
        return type.cast(value(node, type, path));
    }

    private Object value(ConfigNode node, Type type, String path) {
        if (node instanceof ConfigNode.Scalar scalar && scalar.isNull()) {
            throw node.place().error(path + " has no value. Give it one, or leave the key out.");
        }
        if (type == ConfigNode.class) {
            return node;
        }
        if (type == Object.class) {
            return requireNonNull(Json.freeze(untyped(node, path)));
        }
        if (type instanceof ParameterizedType generic) {
            Type[] parts = generic.getActualTypeArguments();
            return generic.getRawType() == Map.class ? map(node, parts[1], path) : list(node, parts[0], path);
        }
        Class<?> plain = (Class<?>) type;
        if (plain.isRecord() && plain != ByteSize.class) {
            ConfigNode full = node instanceof ConfigNode.Scalar
                    ? RecordKeys.shorthand(plain)
                            .<ConfigNode>map(key -> new ConfigNode.Section(Map.of(key, node), node.place()))
                            .orElse(node)
                    : node;
            return record(section(full, path), plain, path, List.of());
        }
        if (!(node instanceof ConfigNode.Scalar scalar)) {
            throw node.place()
                    .error(path + " must be a single value, not a "
                            + (node instanceof ConfigNode.Items ? "list." : "mapping."));
        }
        try {
            String text = variables.fill(scalar, plain == String.class ? secrets::addNamed : (name, value) -> {});
            if (SECRET_KEYS.contains(path.substring(path.lastIndexOf('.') + 1))
                    && path.chars().filter(letter -> letter == '.').count() <= 2) {
                secrets.addNamed(path, text);
            }
            return ConfigScalars.parse(text, plain, node.place().directory());
        } catch (IllegalArgumentException e) {
            throw node.place().error(path + ": " + e.getMessage(), e);
        }
    }

    private @Nullable Object untyped(ConfigNode node, String path) {
        if (node instanceof ConfigNode.Section section) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            section.members().forEach((key, member) -> members.put(key, untyped(member, path + "." + key)));
            return members;
        }
        if (node instanceof ConfigNode.Items list) {
            List<@Nullable Object> items = new ArrayList<>();
            list.items().forEach(item -> items.add(untyped(item, path)));
            return items;
        }
        ConfigNode.Scalar scalar = (ConfigNode.Scalar) node;
        if (scalar.isNull()) {
            return null;
        }
        return scalar.style() == ConfigNode.Style.PLAIN && !scalar.text().contains("$")
                ? ConfigScalars.guess(scalar.text())
                : value(node, String.class, path);
    }

    private Object map(ConfigNode node, Type type, String path) {
        Map<String, Object> members = new LinkedHashMap<>();
        section(node, path).members().forEach((key, member) -> members.put(key, value(member, type, path + "." + key)));
        return Collections.unmodifiableMap(members);
    }

    /** One value stands for a list of one. */
    private Object list(ConfigNode node, Type type, String path) {
        if (node instanceof ConfigNode.Section) {
            throw node.place().error(path + " must be a list. Start each item with \"- \".");
        }
        List<ConfigNode> items = node instanceof ConfigNode.Items list ? list.items() : List.of(node);
        List<@Nullable Object> values = new ArrayList<>();
        for (ConfigNode item : items) {
            String key = path + "." + values.size();
            values.add(type == Object.class ? Json.freeze(untyped(item, key)) : value(item, type, key));
        }
        return Collections.unmodifiableList(values);
    }

    public static ConfigNode.Section section(ConfigNode node, String path) {
        if (node instanceof ConfigNode.Section section) {
            return section;
        }
        throw node.place()
                .error(path + " must be a mapping of keys to values."
                        + (node instanceof ConfigNode.Items
                                ? " Leave out the \"- \" before each key."
                                : ((ConfigNode.Scalar) node).text().matches("(?s)[\\w-]+(:[^\\s/]|\\s*=).*")
                                        ? " Write each as \"key: value\", with a colon and a space."
                                        : ""));
    }

    private Object record(ConfigNode.Section section, Class<?> type, String path, List<String> siblings) {
        List<String> keys = Stream.concat(siblings.stream(), RecordKeys.of(type).keySet().stream())
                .toList();
        section.members().forEach((key, member) -> {
            if (!keys.contains(key)) {
                String hint = Spelling.suggestion(key, keys);
                throw member.place()
                        .error("unknown key \"" + Texts.visible(Texts.cut(key, 60)) + "\""
                                + (path.isEmpty() ? "" : " in " + path) + "."
                                + (hint.isEmpty() ? " The keys are: " + String.join(", ", keys) + "." : hint));
            }
        });
        return construct(section, type, path);
    }

    private Object construct(ConfigNode.Section section, Class<?> type, String path) {
        RecordComponent[] components = type.getRecordComponents();
        @Nullable Object[] values = new Object[components.length];
        for (int i = 0; i < components.length; i++) {
            String key = RecordKeys.name(components[i]);
            ConfigNode member = section.members().get(key);
            if (components[i].isAnnotationPresent(ConfigKeys.class)) {
                values[i] = construct(section, components[i].getType(), path);
            } else if (member != null) {
                values[i] = value(member, components[i].getGenericType(), path.isEmpty() ? key : path + "." + key);
            } else if (RecordKeys.isRequired(components[i])) {
                throw section.place().error(path + " needs the key \"" + key + "\".");
            }
        }
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(
                    Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return constructor.newInstance(values);
        } catch (InvocationTargetException e) {
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw located(
                    cause instanceof ConfigException problem
                            ? problem
                            : new ConfigException("", Texts.reason(cause), cause),
                    section,
                    path);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(type + " cannot be constructed.", e);
        }
    }

    /** Puts the file, line and key in front of a problem with something under a node. */
    public static ConfigException located(ConfigException problem, ConfigNode node, String path) {
        String key = path.isEmpty() ? problem.key() : problem.under(path).key();
        return key.isEmpty() ? problem : node.locate(problem.key()).error(key + ": " + problem.getMessage(), problem);
    }
}
