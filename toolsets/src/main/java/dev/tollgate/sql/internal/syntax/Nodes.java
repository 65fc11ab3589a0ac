package dev.tollgate.sql.internal.syntax;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The children of JSqlParser's nodes. They are read from the fields, because the library's own visitors skip some
 * clauses, and a clause that a later version adds must not go unseen.
 */
final class Nodes {
    private static final String LIBRARY = "net.sf.jsqlparser.";

    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> owner = type; owner != null && isNode(owner); owner = owner.getSuperclass()) {
                String name = owner.getName().substring(owner.getName().lastIndexOf('.') + 1);
                if (owner == type && !Grammar.NODES.contains(name)) {
                    throw new ToolException(
                            ErrorCode.DENIED,
                            "The SQL uses a construct that cannot be checked (" + name + "). Use a more common form.");
                }
                for (Field field : owner.getDeclaredFields()) {
                    Class<?> held = field.getType();
                    if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
                            && !held.isPrimitive()
                            && !held.isEnum()
                            && held != String.class) {
                        field.setAccessible(true);
                        fields.add(field);
                    }
                }
            }
            return fields;
        }
    };

    private Nodes() {}

    /** @throws ToolException if the node is of a kind that the guard does not know */
    static void children(Object node, Consumer<Object> visitor) {
        if (node instanceof String || node instanceof Number || node instanceof Boolean || node instanceof Enum) {
            return;
        }
        if (node instanceof Iterable<?> items) {
            items.forEach(item -> offer(item, visitor));
        } else if (!isNode(node.getClass())) {
            throw new ToolException(ErrorCode.DENIED, "The SQL uses a construct that cannot be checked.");
        }
        for (Field field : FIELDS.get(node.getClass())) {
            try {
                offer(field.get(node), visitor);
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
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
