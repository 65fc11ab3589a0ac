package dev.tollgate.semantic.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.project.Definition;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.Relationship;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The names in a statement that follow a relationship column, as {@code orders.customer.name} does. Each becomes one
 * more column of the model that it starts at.
 */
final class JoinPaths {
    final List<Edit> edits = new ArrayList<>();

    private final Project project;
    private final SqlText sql;
    private final Map<TableReference, Definition> relations;
    private final Map<TableReference, Map<String, List<String>>> columns = new HashMap<>();

    JoinPaths(Project project, SqlText sql, StatementModel statement, Map<TableReference, Definition> relations) {
        this.project = project;
        this.sql = sql;
        this.relations = relations;
        Set<String> aliases = new HashSet<>();
        // A type must stay as the guard saw it: with a qualifier gone, it could be a table's.
        Set<Integer> tablesAndTypes = new HashSet<>(statement.names().types());
        for (TableReference reference : statement.references()) {
            aliases.add(alias(reference));
            tablesAndTypes.add(reference.first());
        }
        for (int i = 0; i < sql.size(); i++) {
            if (sql.at(i).is(")")) {
                aliases.add(Project.key(
                        sql.at(sql.at(i + 1).is("as") ? i + 2 : i + 1).text()));
            }
        }
        for (ModelName name : ModelName.in(sql)) {
            if (name.parts().size() > 1
                    && !tablesAndTypes.contains(name.first())
                    && sql.at(name.last() + 1).kind() != SqlToken.Kind.STRING) {
                visit(name, aliases.contains(Project.key(name.parts().get(0))));
            }
        }
    }

    /** The columns to add to a model, by name. */
    Map<String, List<String>> columnsOf(TableReference reference) {
        return columns.getOrDefault(reference, Map.of());
    }

    private void visit(ModelName name, boolean qualified) {
        List<String> path = name.parts().subList(qualified ? 1 : 0, name.parts().size());
        String added = null;
        for (Map.Entry<TableReference, Definition> entry : relations.entrySet()) {
            if (entry.getValue() instanceof Model model
                    && (!qualified
                            || alias(entry.getKey())
                                    .equalsIgnoreCase(name.parts().get(0)))
                    && path.size() > 1
                    && isOpenRelationship(model, path.get(0))) {
                requireReachable(model, path);
                added = columnName(path);
                columns.computeIfAbsent(entry.getKey(), key -> new LinkedHashMap<>())
                        .put(added, path);
            }
        }
        int owner = name.parts().size() - 1;
        if (added != null) {
            edits.add(new Edit(
                    name.first() + (qualified ? 2 : 0),
                    name.last(),
                    sql.dialect().quote(added)));
        } else if (!qualified
                && owner > 1
                && project.relation(name.parts().subList(0, owner)).isPresent()) {
            // wren.public.orders.id no longer finds a model that became a subquery.
            edits.add(new Edit(name.first(), name.last() - 3, " "));
        }
    }

    /** PostgreSQL would cut two long names to the same one. */
    private static String columnName(List<String> path) {
        String name = Project.key(String.join(".", path));
        return name.getBytes(UTF_8).length <= 63
                ? name
                : "path." + Texts.sha256(name).substring(0, 12);
    }

    private void requireReachable(Model start, List<String> path) {
        Model model = start;
        for (String step : path.subList(0, path.size() - 1)) {
            if (!isOpenRelationship(model, step)) {
                throw unavailable(model, step);
            }
            Relationship relationship = project.relationship(ModelSql.column(model, step));
            if (relationship.leadsToMany(model)) {
                throw ToolException.invalidArguments("\"" + step + "\" of " + model.name() + " leads to many rows."
                        + " Join " + relationship.otherThan(model) + " instead.");
            }
            model = project.model(relationship.otherThan(model));
        }
        String last = path.get(path.size() - 1);
        if (!model.shows(last) || isOpenRelationship(model, last)) {
            throw unavailable(model, last);
        }
    }

    private static boolean isOpenRelationship(Model model, String name) {
        return model.column(name)
                .filter(column -> column.isRelationship() && !column.hidden())
                .isPresent();
    }

    private static ToolException unavailable(Model model, String name) {
        return new ToolException(
                ErrorCode.DENIED,
                "The " + model.title() + " has no column \"" + Texts.cut(name, 200) + "\" that can stand there."
                        + Spelling.suggestion(
                                name,
                                model.selectable().stream()
                                        .map(Model.Column::name)
                                        .toList()));
    }

    private String alias(TableReference reference) {
        return Project.key(
                reference.alias().isEmpty() ? sql.at(reference.last()).text() : reference.alias());
    }
}
