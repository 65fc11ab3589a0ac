package dev.tollgate.semantic.internal.context;

import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.project.Cube;
import dev.tollgate.semantic.internal.project.Definition;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.Relationship;
import dev.tollgate.semantic.internal.project.View;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes what a project defines, with nothing of its tables or its hidden columns. */
public final class Descriptions {
    public static final int PAGE = 200;
    private static final int BRIEF = 200;
    private static final int FULL = 4000;
    private static final Pattern WORD = Pattern.compile("(\\.\\s*)?(?:[\"`]([^\"`]+)[\"`]|([\\p{L}\\p{N}_$]+))");

    private final Project project;
    private final UnaryOperator<String> spelling;

    /** @param spelling gives a name as a query must write it */
    public Descriptions(Project project, UnaryOperator<String> spelling) {
        this.project = project;
        this.spelling = spelling;
    }

    public Map<String, Object> list(String filter, long offset, long limit) {
        String wanted = Project.key(filter.strip());
        List<Definition> found = project.definitions().stream()
                .filter(each ->
                        Project.key(each.name() + "\n" + each.description()).contains(wanted))
                .toList();
        List<Map<String, Object>> page = found.stream()
                .skip(offset)
                .limit(limit)
                .map(each -> heading(each, BRIEF))
                .toList();
        long next = offset + page.size();
        return Json.object("models", page, "total", found.size(), "next_offset", next < found.size() ? next : null);
    }

    /** The key of a name that may be in quotes. */
    public static String keyOf(String name) {
        return Project.key(name.strip().replaceAll("^[\"`]|[\"`]$", ""));
    }

    /** A cube may share its name with a model. */
    public Map<String, Object> named(String name) {
        String key = keyOf(name);
        List<Map<String, Object>> found = Stream.concat(
                        Stream.ofNullable(project.relations().get(key)),
                        Stream.ofNullable(project.cubes().get(key)))
                .map(this::describe)
                .toList();
        if (found.isEmpty()) {
            throw ToolException.invalidArguments("There is no model, view or cube \"" + Texts.cut(name, BRIEF) + "\"."
                    + Spelling.suggestion(
                            name,
                            project.definitions().stream().map(Definition::name).toList())
                    + " Leave out name to list them.");
        }
        return Json.object("models", found, "total", found.size());
    }

    Map<String, Object> describe(Definition definition) {
        Map<String, Object> json = heading(definition, FULL);
        if (definition instanceof Model model) {
            json.putAll(Json.object(
                    "columns",
                    model.columns().values().stream()
                            .filter(column -> !column.hidden())
                            .map(column -> column(model, column))
                            .toList(),
                    "primary_key",
                    model.primaryKey().stream().allMatch(model::shows) ? orNull(model.primaryKey()) : null,
                    "relationships",
                    orNull(project.relationships().values().stream()
                            .filter(relationship -> relationship.joins(model) && isVisible(relationship))
                            .map(Descriptions::relationship)
                            .toList())));
        } else if (definition instanceof View view) {
            json.put("statement", view.statement());
        } else if (definition instanceof Cube cube) {
            json.put("base_object", cube.base());
            for (Cube.Role role : Cube.Role.values()) {
                json.putAll(Json.object(
                        role.key(),
                        orNull(cube.members(role).stream()
                                .map(Descriptions::member)
                                .toList())));
            }
            json.putAll(Json.object("hierarchies", cube.hierarchies().isEmpty() ? null : cube.hierarchies()));
        }
        return json;
    }

    private Map<String, Object> heading(Definition definition, int length) {
        return Json.object(
                "name", definition.name(),
                "write_as", definition instanceof Cube ? null : writeAs(definition.name()),
                "kind", definition.kind(),
                "description", cut(definition.description(), length));
    }

    private Map<String, Object> column(Model model, Model.Column column) {
        Relationship relationship = column.isRelationship() ? project.relationship(column) : null;
        return Json.object(
                "name", column.name(),
                "write_as", writeAs(column.name()),
                "type", relationship == null ? column.type() : null,
                "leads_to",
                        relationship == null
                                ? null
                                : (relationship.leadsToMany(model) ? "many " : "one ") + relationship.otherThan(model),
                "not_null", column.notNull() ? true : null,
                "only_for_some_callers", column.control() != null ? true : null,
                "calculated", column.calculated() ? true : null,
                "description", cut(column.description(), FULL));
    }

    private static Map<String, Object> member(Cube.Member member) {
        return Json.object(
                "name", member.name(),
                "type", cut(member.type(), BRIEF),
                "expression", member.expression(),
                "description", cut(member.description(), FULL));
    }

    private static Map<String, Object> relationship(Relationship relationship) {
        return Json.object(
                "models", List.of(relationship.from(), relationship.to()),
                "join_type", relationship.joinType(),
                "condition", relationship.condition(),
                "description", cut(relationship.description(), FULL));
    }

    /** A condition on a hidden column would give its name away, and no query could use it. */
    private boolean isVisible(Relationship relationship) {
        List<Model> models = List.of(project.model(relationship.from()), project.model(relationship.to()));
        Matcher word = WORD.matcher(relationship.condition());
        String before = "";
        while (word.find()) {
            String name = word.group(2) == null ? word.group(3) : word.group(2);
            for (Model model : models) {
                boolean owned =
                        word.group(1) == null ? model.column(name).isPresent() : before.equalsIgnoreCase(model.name());
                if (owned && !model.shows(name)) {
                    return false;
                }
            }
            before = name;
        }
        return true;
    }

    private @Nullable String writeAs(String name) {
        String spelt = spelling.apply(name);
        return spelt.equals(name) ? null : spelt;
    }

    private static @Nullable String cut(String text, int length) {
        return text.isEmpty() ? null : Texts.cut(text, length);
    }

    private static @Nullable List<?> orNull(List<?> list) {
        return list.isEmpty() ? null : list;
    }
}
