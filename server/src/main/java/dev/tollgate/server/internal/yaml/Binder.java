package dev.tollgate.server.internal.yaml;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.ConfigKeys;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.secret.Secrets;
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
public final class Binder {
    private static final Set<String> SECRET_KEYS = Set.of("password", "token");

    private final Variables variables;
    private final Secrets secrets;

    public Binder(Variables variables, Secrets secrets) {
        this.variables = variables;
        this.secrets = secrets;
    }

    /**
     * @param path the dotted key of the node, or an empty string for the root
     * @param siblings keys that the caller reads itself, to be offered as corrections too
     */
    public <T> T bind(Node node, Class<T> type, String path, String... siblings) {
        if (node instanceof Node.Section section && type.isRecord()) {
            return type.cast(record(section.without(siblings), type, path, List.of(siblings)));
        }
        return type.cast(value(node, type, path));
    }

    private Object value(Node node, Type type, String path) {
        if (node instanceof Node.Scalar scalar && scalar.isNull()) {
            throw node.place().error(path + " has no value. Give it one, or leave the key out.");
        }
        if (type == Node.class) {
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
            Node full = node instanceof Node.Scalar
                    ? RecordKeys.shorthand(plain)
                            .<Node>map(key -> new Node.Section(Map.of(key, node), node.place()))
                            .orElse(node)
                    : node;
            return record(section(full, path), plain, path, List.of());
        }
        if (!(node instanceof Node.Scalar scalar)) {
            throw node.place()
                    .error(path + " must be a single value, not a "
                            + (node instanceof Node.Items ? "list." : "mapping."));
        }
        try {
            String text = variables.fill(scalar, plain == String.class ? secrets::addNamed : (name, value) -> {});
            if (SECRET_KEYS.contains(path.substring(path.lastIndexOf('.') + 1))
                    && path.chars().filter(letter -> letter == '.').count() <= 2) {
                secrets.addNamed(path, text);
            }
            return Scalars.parse(text, plain, node.place().directory());
        } catch (IllegalArgumentException e) {
            throw node.place().error(path + ": " + e.getMessage(), e);
        }
    }

    private @Nullable Object untyped(Node node, String path) {
        if (node instanceof Node.Section section) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            section.members().forEach((key, member) -> members.put(key, untyped(member, path + "." + key)));
            return members;
        }
        if (node instanceof Node.Items list) {
            List<@Nullable Object> items = new ArrayList<>();
            list.items().forEach(item -> items.add(untyped(item, path)));
            return items;
        }
        Node.Scalar scalar = (Node.Scalar) node;
        if (scalar.isNull()) {
            return null;
        }
        return scalar.style() == Node.Style.PLAIN && !scalar.text().contains("$")
                ? Scalars.guess(scalar.text())
                : value(node, String.class, path);
    }

    private Object map(Node node, Type type, String path) {
        Map<String, Object> members = new LinkedHashMap<>();
        section(node, path).members().forEach((key, member) -> members.put(key, value(member, type, path + "." + key)));
        return Collections.unmodifiableMap(members);
    }

    /** One value stands for a list of one. */
    private Object list(Node node, Type type, String path) {
        if (node instanceof Node.Section) {
            throw node.place().error(path + " must be a list. Start each item with \"- \".");
        }
        List<Node> items = node instanceof Node.Items list ? list.items() : List.of(node);
        List<@Nullable Object> values = new ArrayList<>();
        for (Node item : items) {
            String key = path + "." + values.size();
            values.add(type == Object.class ? Json.freeze(untyped(item, key)) : value(item, type, key));
        }
        return Collections.unmodifiableList(values);
    }

    public static Node.Section section(Node node, String path) {
        if (node instanceof Node.Section section) {
            return section;
        }
        throw node.place()
                .error(path + " must be a mapping of keys to values."
                        + (node instanceof Node.Items
                                ? " Leave out the \"- \" before each key."
                                : ((Node.Scalar) node).text().matches("(?s)[\\w-]+(:[^\\s/]|\\s*=).*")
                                        ? " Write each as \"key: value\", with a colon and a space."
                                        : ""));
    }

    private Object record(Node.Section section, Class<?> type, String path, List<String> siblings) {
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

    private Object construct(Node.Section section, Class<?> type, String path) {
        RecordComponent[] components = type.getRecordComponents();
        @Nullable Object[] values = new Object[components.length];
        for (int i = 0; i < components.length; i++) {
            String key = RecordKeys.name(components[i]);
            Node member = section.members().get(key);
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
    public static ConfigException located(ConfigException problem, Node node, String path) {
        String key = path.isEmpty() ? problem.key() : problem.under(path).key();
        return key.isEmpty() ? problem : node.locate(problem.key()).error(key + ": " + problem.getMessage(), problem);
    }
}
