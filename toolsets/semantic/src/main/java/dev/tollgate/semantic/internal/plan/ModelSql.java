package dev.tollgate.semantic.internal.plan;

import dev.tollgate.internal.text.Spelling;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Model.Column;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * Writes one model as a query on its source. A related model is read in a subquery of the select list, so that it can
 * neither repeat nor drop a row.
 */
final class ModelSql {
    private final ModelExpander expander;
    private final Project project;
    private final SqlDialect dialect;
    private final Model model;
    private final ModelExpander.Source source;
    private final String rows;

    ModelSql(ModelExpander expander, Model model) {
        this.expander = expander;
        this.project = expander.project;
        this.dialect = expander.dialect();
        this.model = model;
        this.source = expander.source(model);
        String condition = model.rowControls().isEmpty()
                ? ""
                : expander.asControl(model, () -> new RowConditions(expander, this).sql());
        this.rows = condition.isEmpty()
                ? source.sql()
                : "(" + expander.filters.barrier("SELECT t.* FROM " + source.sql() + " t", condition) + ")";
    }

    /** The model as its caller may use it: without the columns that a control keeps back, or that are made from one. */
    String selectUsable(Map<String, List<String>> added) {
        List<String> items = new ArrayList<>();
        for (Column column : model.selectable()) {
            expander.unlessKeptBack(
                    model,
                    column.name(),
                    () -> items.add(value(column.name()) + " AS " + dialect.quote(column.name())));
        }
        if (items.isEmpty()) {
            throw new AccessRefusal("", "Every column of " + model.name() + " is kept from this caller.");
        }
        added.forEach((name, path) -> items.add(value(path) + " AS " + dialect.quote(name)));
        return "SELECT " + String.join(", ", items) + " FROM " + rows + " t";
    }

    /** @param outputs for each name, a column, perhaps after relationship columns that lead to it */
    String select(Map<String, List<String>> outputs) {
        StringJoiner list = new StringJoiner(", ", "SELECT ", " FROM " + rows + " t");
        outputs.forEach((name, path) -> list.add(value(path) + " AS " + dialect.quote(name)));
        return list.toString();
    }

    String value(List<String> path) {
        Column column = column(model, path.get(0));
        expander.requireUsable(model, column);
        if (column.isRelationship() != (path.size() > 1)) {
            throw new PlanFault(model, "\"" + String.join(".", path) + "\" does not end at a column with a value.");
        }
        if (!column.isRelationship() && column.expression().isEmpty()) {
            return physical(column.name());
        }
        expander.noteComputation();
        return expander.within(model, String.join(".", path), () -> {
            if (!column.isRelationship()) {
                return "(" + expression(column) + ")";
            }
            if (project.relationship(column).leadsToMany(model)) {
                throw new PlanFault(model, "\"" + column.name() + "\" leads to many rows. Put it in an aggregate.");
            }
            Join join = new Join(expander, this, path.subList(0, 1));
            return "(SELECT " + join.value(path) + join.from() + ")";
        });
    }

    /** The SQL for one of this model's own columns. */
    String value(String column) {
        return value(List.of(column));
    }

    Model model() {
        return model;
    }

    static Column column(Model owner, String name) {
        return owner.column(name)
                .orElseThrow(() -> new PlanFault(
                        owner,
                        "it has no column \"" + name + "\"."
                                + Spelling.suggestion(name, owner.columns().keySet())));
    }

    private String physical(String name) {
        return "t." + dialect.quote(stored(name).orElse(name));
    }

    private Optional<String> stored(String name) {
        return source.columns().contains(name)
                ? Optional.of(name)
                : source.columns().stream().filter(name::equalsIgnoreCase).findFirst();
    }

    private String expression(Column column) {
        SqlText sql = ModelName.expression(column.expression(), dialect);
        if (sql.tokens().stream().anyMatch(token -> token.is("select") || token.is("table"))
                || IntStream.range(0, sql.size())
                        .anyMatch(i -> sql.at(i).is("(") && sql.at(i + 1).is("from"))) {
            throw new PlanFault(model, "\"" + column.name() + "\" holds a subquery. Use a relationship, or ref_sql.");
        }
        List<ModelName> names = new ArrayList<>(ModelName.in(sql));
        List<Edit> edits = new ArrayList<>();
        for (Aggregate call : Aggregate.in(sql)) {
            List<ModelName> related = names.stream()
                    .filter(name -> call.holds(name) && isRelated(path(name)))
                    .toList();
            if (related.isEmpty()) {
                throw new PlanFault(
                        model, "\"" + column.name() + "\" aggregates the model's own rows. Make it a cube's measure.");
            }
            Join join = Join.covering(
                    expander, this, related.stream().map(this::path).toList());
            related.forEach(name -> edits.add(name.replacedBy(join.value(path(name)))));
            edits.add(new Edit(
                    call.first(),
                    call.first(),
                    "(SELECT " + sql.at(call.first()).text()));
            edits.add(new Edit(call.last(), call.last(), ")" + join.from() + ")"));
            names.removeAll(related);
        }
        names.forEach(name -> resolve(name, column, sql).ifPresent(edits::add));
        return sql.edited(edits);
    }

    /** A name that is nobody's column is left to the engine: it is a keyword, or a column of ref_sql. */
    private Optional<Edit> resolve(ModelName name, Column within, SqlText sql) {
        List<String> path = path(name);
        if (isRelated(path)) {
            return Optional.of(name.replacedBy(value(path)));
        }
        // What follows a column's name is a field of its value.
        int last = name.last() - 2 * (path.size() - 1);
        Optional<Column> own = model.column(path.get(0))
                .filter(other -> within.calculated() && !other.equals(within) && !other.isRelationship());
        if (own.isPresent()) {
            return Optional.of(new Edit(name.first(), last, value(path.get(0))));
        }
        model.column(path.get(0)).ifPresent(other -> expander.requireUsable(model, other));
        boolean certain = stored(path.get(0)).isPresent()
                || last > name.first()
                || (sql.size() == 1 && sql.at(0).kind() == SqlToken.Kind.QUOTED_NAME);
        return certain ? Optional.of(new Edit(name.first(), last, physical(path.get(0)))) : Optional.empty();
    }

    private List<String> path(ModelName name) {
        List<String> parts = name.parts();
        boolean qualified = parts.size() > 1 && parts.get(0).equalsIgnoreCase(model.name()) && !isRelated(parts);
        return qualified ? parts.subList(1, parts.size()) : parts;
    }

    private boolean isRelated(List<String> path) {
        return path.size() > 1
                && model.column(path.get(0)).filter(Column::isRelationship).isPresent();
    }
}
