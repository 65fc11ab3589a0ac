package dev.tollgate.semantic.internal.plan;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.Relationship;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.database.PreparedSql;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plans and runs statements on one project's models, and says who is at fault when one fails. Thread-safe. */
public final class SemanticPlanner {
    private final Project project;
    private final Database database;
    private final String listTool;
    private final CallerProperties caller;

    /** A statement that was expanded, and that the guard let through. */
    public static final class Plan {
        private final PreparedSql statement;
        private final Map<String, Object> parameters;
        private final ModelExpander expansion;

        private Plan(PreparedSql statement, Map<String, Object> parameters, ModelExpander expansion) {
            this.statement = statement;
            this.parameters = parameters;
            this.expansion = expansion;
        }

        public String sql() {
            return statement.plainText();
        }

        /** The physical tables, and those behind them. */
        public List<String> sources() {
            return statement.sources();
        }

        /** The models and views that it reads at any depth, in lower case and in order. */
        public List<String> models() {
            return List.copyOf(expansion.used.keySet());
        }
    }

    /** @param listTool the published name of the tool that lists models, for messages */
    public SemanticPlanner(Project project, Database database, String listTool, CallerProperties caller) {
        this.caller = caller;
        this.project = project;
        this.database = database;
        this.listTool = listTool;
    }

    public Project project() {
        return project;
    }

    DatabaseAddress.Kind engine() {
        return database.kind();
    }

    public SqlDialect dialect() {
        return database.access().catalog().dialect();
    }

    /** @throws ToolException whose cause is a {@link PlanFault} if a definition is to blame */
    public Plan plan(String sql, Map<String, Object> given) {
        ModelExpander expander = new ModelExpander(project, database, listTool, caller);
        String expanded;
        try {
            expanded = expander.statement(sql, given.keySet());
            if (!expander.bound.values().isEmpty()) {
                expander.bound.refusePlaceholders(
                        database.read(sql, given.keySet()).body());
            }
        } catch (PlanFault fault) {
            throw fault.forAgent();
        } catch (AccessRefusal refusal) {
            throw refusal.forAgent();
        } catch (ToolException e) {
            throw new ToolException(
                    e.code(), e.getMessage().replaceAll("\\blist_tables( or get_schema)?", listTool), e.getCause());
        }
        Map<String, Object> parameters = new HashMap<>(given);
        parameters.putAll(expander.bound.values());
        PreparedSql checked;
        try {
            checked = prepare(expanded, parameters.keySet());
        } catch (ToolException e) {
            blameDefinitions(e, expander, null);
            throw e;
        }
        // The guard found the tables by itself, so this catches any that a CTE hid, or that came another way.
        if (!checked.touched().stream()
                .map(table -> List.of(table.schema(), table.name()))
                .collect(Collectors.toSet())
                .equals(expander.tables)) {
            throw new ToolException(
                    ErrorCode.DENIED, "A name in the query changes what a model reads. Give each CTE another name.");
        }
        return new Plan(checked, parameters, expander);
    }

    /** Has the engine plan the statement, which finds what only it knows to be wrong. */
    public void verify(Plan plan, @Nullable ToolContext call) {
        try {
            plan.statement.plan(plan.parameters, false, call);
        } catch (ToolException e) {
            blameDefinitions(e, plan.expansion, call);

            boolean onValue = plan.expansion.computes()
                    && database.filterRules().readsRowsWhilePlanning()
                    && !PlanRedaction.isAboutText(e.getMessage());
            String message = onValue
                    ? PlanRedaction.withoutValues(e.getMessage())
                    : PlanRedaction.withoutExpansion(e.getMessage());
            throw new ToolException(e.code(), "The query does not fit the models. " + message + suggestion(e, plan));
        }
    }

    /** Gives the JSON answer. */
    public String run(Plan plan, ToolContext call) {
        try {
            String answer = PlanRedaction.withPlainLabels(
                    plan.statement.run(plan.parameters, false, call).text());
            // A file's own warning may name and quote a hidden column.
            return plan.statement.touched().stream()
                            .allMatch(table -> table.warning().isEmpty())
                    ? answer
                    : answer.substring(0, answer.length() - 1) + ",\"warnings\":"
                            + Json.write(List.of(Table.VAGUE_WARNING)) + "}";
        } catch (ToolException e) {
            if (e.code() != ErrorCode.TOOL_FAILED) {
                throw e;
            }
            verify(plan, call);
            throw new ToolException(
                    e.code(),
                    "The query fits the models, but the database failed to run it. "
                            + (plan.expansion.computes()
                                    ? PlanRedaction.withoutValues(e.getMessage())
                                    : e.getMessage()));
        }
    }

    private PreparedSql prepare(String sql, Set<String> parameters) {
        return database.prepare(database.read(sql, parameters), false, caller.principal());
    }

    /** Returns only if the failure is about SQL, and each model works by itself. */
    private void blameDefinitions(ToolException failure, ModelExpander expansion, @Nullable ToolContext call) {
        if (!PlanFault.isAboutSql(failure)) {
            throw failure;
        }
        for (AccessRefusal kept : expansion.keptBack) {
            if (Pattern.compile("(?i)\\b" + Pattern.quote(kept.column) + "\\b")
                    .matcher(failure.getMessage())
                    .find()) {
                throw kept.forAgent();
            }
        }
        Map<String, Object> values = expansion.bound.values();
        expansion.pieces.forEach((sql, definition) -> {
            try {
                database.prepare(
                                database.read("SELECT * FROM (" + sql + ") t", values.keySet()),
                                false,
                                call == null ? null : call.principal())
                        .plan(values, true, call);
            } catch (ToolException e) {
                throw PlanFault.isAboutSql(e) ? new PlanFault(definition, e.getMessage()).forAgent() : e;
            }
        });
    }

    private String suggestion(ToolException failure, Plan plan) {
        String message = Project.key(failure.getMessage());
        if (!message.contains("column") || message.contains("perhaps you meant")) {
            return "";
        }
        List<String> columns = plan.expansion.used.values().stream()
                .flatMap(used -> used instanceof Model model ? model.selectable().stream() : Stream.empty())
                .map(Model.Column::name)
                .toList();
        Matcher name =
                Pattern.compile("column(?::| named)? [\"']?(?:\\w+\\.)?(\\w+)").matcher(message);
        return name.find()
                ? Spelling.nearest(name.group(1), columns, 1).stream()
                        .map(column -> " Did you mean " + dialect().spell(column) + "?")
                        .collect(Collectors.joining())
                : "";
    }

    /** @throws PlanFault unless the engine can plan a join of two models as the relationship says */
    public void verify(Relationship relationship) {
        Model from = project.model(relationship.from());
        Map<String, Model.Column> columns = new LinkedHashMap<>(from.columns());
        columns.put("(other)", new Model.Column("(other)", "", "", "", relationship.name(), false, false, true, null));
        Model probe =
                new Model(from.name(), "", relationship.place(), from.source(), "", columns, List.of(), List.of());
        ModelExpander expander = new ModelExpander(project, database, listTool, caller);
        expander.within(probe, "(relationship)", () -> {
            String sql = "SELECT (SELECT count(*)"
                    + new Join(expander, new ModelSql(expander, probe), List.of("(other)")).from() + ") FROM "
                    + expander.source(from).sql() + " t";
            prepare(sql, Set.of()).plan(Map.of(), true, null);
            return sql;
        });
    }
}
