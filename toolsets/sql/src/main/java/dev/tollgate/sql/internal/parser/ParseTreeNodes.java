package dev.tollgate.sql.internal.parser;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The children of JSqlParser's nodes. They are read from the fields, because the library's own visitors skip some
 * clauses, and a clause that a later version adds must not go unseen.
 */
final class ParseTreeNodes {
    private static final String LIBRARY = "net.sf.jsqlparser.";

    /** @param unknown those that the guard has no rule for, and that must therefore be unset */
    private record Parts(List<Field> children, List<Field> unknown) {}

    private static final ClassValue<Parts> PARTS = new ClassValue<>() {
        @Override
        protected Parts computeValue(Class<?> type) {
            Parts parts = new Parts(new ArrayList<>(), new ArrayList<>());
            for (Class<?> owner = type; owner != null && isNode(owner); owner = owner.getSuperclass()) {
                String name = owner.getName().substring(owner.getName().lastIndexOf('.') + 1);
                if (owner == type && !SqlGrammar.NODES.contains(name)) {
                    throw unknown(name);
                }
                Set<String> known = SqlGrammar.PARTS.get(name);
                for (Field field : owner.getDeclaredFields()) {
                    Class<?> held = field.getType();
                    if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) != 0) {
                        continue;
                    }
                    field.setAccessible(true);
                    if (known != null && !known.contains(field.getName())) {
                        parts.unknown().add(field);
                    } else if (!held.isPrimitive() && !held.isEnum() && held != String.class) {
                        parts.children().add(field);
                    }
                }
            }
            return parts;
        }
    };

    private ParseTreeNodes() {}

    /** @throws ToolException if the tree has a node or a part that the model does not know */
    static void requireKnown(Object tree) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> pending = new ArrayDeque<>(List.of(tree));
        while (!pending.isEmpty()) {
            children(pending.pop(), child -> {
                if (seen.add(child)) {
                    pending.push(child);
                }
            });
        }
    }

    private static void children(Object node, Consumer<Object> visitor) {
        if (node instanceof String || node instanceof Number || node instanceof Boolean || node instanceof Enum) {
            return;
        }
        if (node instanceof Iterable<?> items) {
            items.forEach(item -> offer(item, visitor));
        } else if (!isNode(node.getClass())) {
            throw new ToolException(ErrorCode.DENIED, "The SQL uses a construct that cannot be checked.");
        }
        Parts parts = PARTS.get(node.getClass());
        try {
            for (Field field : parts.unknown()) {
                Object value = field.get(node);
                if (isSet(value)) {
                    throw unknown(field.getName());
                }
            }
            for (Field field : parts.children()) {
                offer(field.get(node), visitor);
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean isSet(@Nullable Object value) {
        return value != null
                && !value.equals(false)
                && !(value instanceof Enum<?> mode && mode.name().equals("NONE"))
                && !(value instanceof Collection<?> items && items.isEmpty());
    }

    static ToolException unknown(String construct) {
        return new ToolException(
                ErrorCode.DENIED,
                "The SQL uses a construct that cannot be checked (" + construct + "). Use a more common form.");
    }

    private static void offer(@Nullable Object child, Consumer<Object> visitor) {
        if (child != null) {
            visitor.accept(child);
        }
    }

    private static boolean isNode(Class<?> type) {
        return type.getName().startsWith(LIBRARY);
    }
}
