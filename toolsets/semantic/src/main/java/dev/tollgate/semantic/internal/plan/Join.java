package dev.tollgate.semantic.internal.plan;

import dev.tollgate.semantic.internal.project.Definition;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.Relationship;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The rows that a chain of relationship columns leads to from one row of a model. */
final class Join {
    private final ModelExpander expander;
    private final ModelSql start;
    private final List<String> chain;
    private final List<Step> steps = new ArrayList<>();

    /** @param outputs what is needed of the step's model, filled as it is asked for */
    private record Step(Model from, Relationship relationship, Model to, String alias, List<List<String>> outputs) {}

    Join(ModelExpander expander, ModelSql start, List<String> chain) {
        this.expander = expander;
        this.start = start;
        this.chain = chain;
        Model from = start.model();
        for (String name : chain) {
            Model.Column column = ModelSql.column(from, name);
            if (!column.isRelationship()) {
                throw new PlanFault(
                        start.model(), "\"" + name + "\" is not a relationship column of " + from.name() + ".");
            }
            Relationship relationship = expander.project.relationship(column);
            Model to = expander.project.model(relationship.otherThan(from));
            steps.add(new Step(from, relationship, to, "r" + (steps.size() + 1), new ArrayList<>()));
            from = to;
        }
    }

    /** The join that an aggregate of these paths ranges over: up to the last step that leads to many rows. */
    static Join covering(ModelExpander expander, ModelSql start, List<List<String>> paths) {
        List<List<String>> chains = new ArrayList<>();
        for (List<String> path : paths) {
            List<Step> steps = new Join(expander, start, path.subList(0, path.size() - 1)).steps;
            int length = 1;
            for (int i = 0; i < steps.size(); i++) {
                length = steps.get(i).relationship.leadsToMany(steps.get(i).from) ? i + 1 : length;
            }
            chains.add(path.subList(0, length).stream().map(Project::key).toList());
        }
        List<String> longest = Collections.max(chains, Comparator.comparingInt(List::size));
        if (!chains.stream().allMatch(chain -> chain.equals(longest.subList(0, chain.size())))) {
            throw new PlanFault(start.model(), "one aggregate follows two different relationships. Split it in two.");
        }
        return new Join(expander, start, longest);
    }

    /** The SQL for a path that starts along this chain. Ask for all of them before {@link #from}. */
    String value(List<String> path) {
        int shared = 1;
        while (shared < chain.size()
                && shared < path.size() - 1
                && chain.get(shared).equalsIgnoreCase(path.get(shared))) {
            shared++;
        }
        return output(steps.get(shared - 1), path.subList(shared, path.size()));
    }

    /** The FROM and WHERE clauses. */
    String from() {
        List<String> conditions =
                IntStream.range(0, steps.size()).mapToObj(this::condition).toList();
        StringBuilder sql = new StringBuilder();
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            Map<String, List<String>> outputs = new LinkedHashMap<>();
            step.outputs.forEach(path -> outputs.put("c" + (outputs.size() + 1), path));
            sql.append(i == 0 ? " FROM (" : " JOIN (")
                    .append(new ModelSql(expander, step.to).select(outputs))
                    .append(") ")
                    .append(step.alias)
                    .append(i == 0 ? "" : " ON " + conditions.get(i));
        }
        return sql + " WHERE " + conditions.get(0);
    }

    private static String output(Step step, List<String> path) {
        if (!step.outputs.contains(path)) {
            step.outputs.add(path);
        }
        return step.alias + ".c" + (step.outputs.indexOf(path) + 1);
    }

    private String condition(int index) {
        Step step = steps.get(index);
        SqlText sql = ModelName.expression(step.relationship.condition(), expander.dialect());
        List<Edit> edits = new ArrayList<>();
        Set<Boolean> sides = new HashSet<>();
        for (ModelName name : ModelName.in(sql)) {
            int size = name.parts().size();
            if (size == 1) {
                continue;
            }
            Definition owner =
                    expander.project.relation(name.parts().subList(0, size - 1)).orElse(null);
            if (!(owner instanceof Model model) || !step.relationship.joins(model)) {
                throw unusable(step);
            }
            // Where a model is related to itself, the left of each equation is the near side.
            boolean near = step.from.name().equals(step.to.name())
                    ? isOnTheLeft(sql, name)
                    : model.name().equals(step.from.name());
            String column = name.parts().get(size - 1);
            sides.add(near);
            edits.add(name.replacedBy(
                    near && index == 0
                            ? start.value(column)
                            : output(near ? steps.get(index - 1) : step, List.of(column))));
        }
        if (sides.size() < 2) {
            throw unusable(step);
        }
        return sql.edited(edits);
    }

    private static boolean isOnTheLeft(SqlText sql, ModelName name) {
        int before = name.first();
        while (before >= 0 && !Set.of("=", "and", "or").contains(sql.at(before).word())) {
            before--;
        }
        return !sql.at(before).is("=");
    }

    private static PlanFault unusable(Step step) {
        return new PlanFault(
                step.from,
                "the condition of \"" + step.relationship.name() + "\" (" + step.relationship.place()
                        + ") must compare columns of its two models, each written as model.column.");
    }
}
