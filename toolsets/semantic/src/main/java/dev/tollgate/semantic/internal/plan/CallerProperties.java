package dev.tollgate.semantic.internal.plan;

import dev.tollgate.Principal;
import dev.tollgate.internal.json.Json;
import dev.tollgate.semantic.internal.project.ColumnControl;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.SessionProperty;
import dev.tollgate.sql.internal.guard.caller.CallerValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The session properties of one caller, or of the operator's checks, which have none and are bound by no control. */
public final class CallerProperties {
    public static final CallerProperties OPERATOR = new CallerProperties(null, Map.of());

    private final @Nullable Principal caller;
    private final Map<String, CallerValue> bound;

    /** @param bound by lower-case name; any other property is the claim of its name */
    public CallerProperties(@Nullable Principal caller, Map<String, CallerValue> bound) {
        this.caller = caller;
        this.bound = bound;
    }

    /** Null for the operator. */
    @Nullable
    Principal principal() {
        return caller;
    }

    boolean isOperator() {
        return caller == null;
    }

    /** Null if the caller has none. Wren's names are the same in any case. */
    @Nullable
    Object value(SessionProperty property) {
        if (caller == null) {
            return null;
        }
        CallerValue source = bound.get(Project.key(property.name()));
        List<String> claims = caller.claims().keySet().stream()
                .filter(property.name()::equalsIgnoreCase)
                .toList();
        Object value = source != null
                ? Json.freeze(source.source().apply(caller))
                : caller.claims().get(claims.size() == 1 ? claims.get(0) : property.name());
        return value instanceof String text && text.isBlank() ? null : value;
    }

    /** The caller's values of these properties by name, with null for one that it lacks. */
    public Map<String, Object> values(List<SessionProperty> properties) {
        Map<String, @Nullable Object> values = new HashMap<>();
        for (SessionProperty property : properties) {
            try {
                values.put(property.name(), value(property));
            } catch (RuntimeException lacksAClaim) {
                // A query that needs the value fails on it.
                values.put(property.name(), null);
            }
        }
        return Json.asObject(values);
    }

    /** As in Wren, a control is void for a caller who lacks an optional property that has no default. */
    boolean applies(List<SessionProperty> properties) {
        return properties.stream()
                .allMatch(property -> value(property) != null
                        || property.required()
                        || !property.fallback().isEmpty());
    }

    boolean mayUse(Model.Column column) {
        ColumnControl control = column.control();
        if (control == null || caller == null || !applies(List.of(control.property()))) {
            return true;
        }
        Object value = value(control.property());
        return (value != null || !control.property().required()) && control.admits(value);
    }
}
