package dev.tollgate.semantic.internal.project;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One of a model's {@code row_level_access_controls}.
 *
 * @param condition on the model's columns, with {@code :name} in lower case where the project has {@code @name}
 */
public record RowControl(String name, List<SessionProperty> properties, String condition) {
    private static final Pattern PROPERTY =
            Pattern.compile("'[^']*'|\"[^\"]*\"|--.*|(?s:/\\*.*?\\*/)|(?<![@<])@([A-Za-z_]\\w*)");

    static RowControl read(ProjectFields fields) {
        fields.only("name required_properties condition");
        List<SessionProperty> properties = SessionProperty.readAll(fields);
        String condition = PROPERTY.matcher(fields.required("condition")).replaceAll(found -> {
            String name = found.group(1);
            if (name != null
                    && properties.stream().noneMatch(property -> property.name().equalsIgnoreCase(name))) {
                throw fields.problem("condition", "@" + name + " is not among the required_properties. Add it there.");
            }
            return Matcher.quoteReplacement(name == null ? found.group() : " :" + Project.key(name) + " ");
        });
        return new RowControl(fields.required("name"), properties, condition);
    }
}
