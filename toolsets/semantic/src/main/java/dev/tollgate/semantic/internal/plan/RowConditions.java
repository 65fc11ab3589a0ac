package dev.tollgate.semantic.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ToolException;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.RowControl;
import dev.tollgate.semantic.internal.project.SessionProperty;
import dev.tollgate.sql.internal.guard.ValueKind;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes a model's row controls as one condition on its source, with the caller's values bound. */
final class RowConditions {
    private final ModelExpander expander;
    private final ModelSql own;
    private final Model model;

    RowConditions(ModelExpander expander, ModelSql own) {
        this.expander = expander;
        this.own = own;
        this.model = own.model();
    }

    /** Empty if no control holds for the caller. */
    String sql() {
        return model.rowControls().stream()
                .filter(control -> expander.caller.isOperator() || expander.caller.applies(control.properties()))
                .map(this::condition)
                .collect(Collectors.joining(" AND "));
    }

    private String condition(RowControl control) {
        Map<String, SessionProperty> properties = new HashMap<>();
        for (SessionProperty property : control.properties()) {
            if (property.required() && !expander.caller.isOperator() && expander.caller.value(property) == null) {
                throw new AccessRefusal(
                        "",
                        "The " + model.title() + " needs the session property \"" + property.name()
                                + "\", which this caller lacks. Tell the user.");
            }
            properties.put(Project.key(property.name()), property);
        }
        SqlText written = SqlLexer.read(control.condition(), expander.dialect(), properties.keySet());
        List<Edit> values = new ArrayList<>();
        for (int i = 0; i < written.size(); i++) {
            if (written.at(i).kind() == SqlToken.Kind.PARAMETER) {
                values.add(new Edit(
                        i,
                        i,
                        value(
                                written,
                                i,
                                requireNonNull(properties.get(written.at(i).text())))));
            }
        }
        SqlText sql = SqlLexer.read(
                written.edited(values),
                expander.dialect(),
                expander.bound.values().keySet());
        List<Edit> edits = new ArrayList<>();
        List<ModelName> names = new ArrayList<>(ModelName.in(sql));
        for (int i = 0; i < sql.size(); i++) {
            if (sql.at(i).is("(")
                    && (sql.at(i + 1).is("select") || sql.at(i + 1).is("with"))) {
                int open = i;
                int close = sql.closing(i);
                edits.add(new Edit(open + 1, close - 1, subquery(sql.source(open + 1, close - 1))));
                names.removeIf(name -> name.first() > open && name.first() < close);
                i = close;
            }
        }
        names.forEach(name -> column(name).ifPresent(edits::add));
        return "(" + sql.edited(edits) + ")";
    }

    private String value(SqlText condition, int token, SessionProperty property) {
        Object value = expander.caller.value(property);
        try {
            return value != null
                    ? expander.bound.bind(condition, token, value, comparedWith(condition, token))
                    : property.fallback().isEmpty() ? " NULL " : " " + property.fallback() + " ";
        } catch (ToolException e) {
            throw new AccessRefusal("", e.getMessage());
        }
    }

    /** The declared kind of the column next to a parameter, where the engine would round a text to it. */
    private ValueKind comparedWith(SqlText condition, int parameter) {
        boolean listed = condition.at(parameter - 2).is("in");
        SqlToken other = condition.at(
                listed ? parameter - 3 : condition.at(parameter - 1).is("=") ? parameter - 2 : parameter + 2);
        return expander.filters.roundsText() && other.isName()
                ? model.column(other.text())
                        .map(column -> ValueKind.of(column.type()))
                        .orElse(ValueKind.OTHER)
                : ValueKind.OTHER;
    }

    /** It reads models, and may refer to the row that is judged as {@code model.column}. */
    private String subquery(String text) {
        Set<String> parameters = expander.bound.values().keySet();
        SqlText sql = SqlLexer.read(text, expander.dialect(), parameters);
        List<Edit> outer = ModelName.in(sql).stream()
                .filter(name -> name.parts().size() == 2 && name.parts().get(0).equalsIgnoreCase(model.name()))
                .flatMap(name -> column(name).stream())
                .toList();
        return expander.statement(sql.edited(outer), Set.copyOf(parameters));
    }

    /** A name that is no column of the model is left to the engine. */
    private Optional<Edit> column(ModelName name) {
        List<String> parts = name.parts();
        List<String> path = parts.size() > 1 && parts.get(0).equalsIgnoreCase(model.name())
                ? parts.subList(1, parts.size())
                : parts;
        return model.column(path.get(0)).map(column -> name.replacedBy(own.value(path)));
    }
}
