package dev.tollgate.semantic.internal.project;

import java.util.List;

/**
 * A value of the caller's that an access control needs.
 *
 * @param fallback a SQL literal for a caller without the value, or empty
 */
public record SessionProperty(String name, boolean required, String fallback) {
    static List<SessionProperty> readAll(ProjectFields control) {
        return control.list("required_properties").stream()
                .map(fields -> new SessionProperty(
                        fields.only("name required default_expr").required("name"),
                        !fields.has("required") || fields.flag("required"),
                        fields.text("default_expr")))
                .toList();
    }
}
