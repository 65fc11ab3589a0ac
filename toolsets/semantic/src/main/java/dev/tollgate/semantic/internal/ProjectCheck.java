package dev.tollgate.semantic.internal;

import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.plan.CallerProperties;
import dev.tollgate.semantic.internal.plan.CubeQuery;
import dev.tollgate.semantic.internal.plan.PlanFault;
import dev.tollgate.semantic.internal.plan.SemanticPlanner;
import dev.tollgate.semantic.internal.project.ColumnControl;
import dev.tollgate.semantic.internal.project.Cube;
import dev.tollgate.semantic.internal.project.Definition;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.Relationship;
import dev.tollgate.semantic.internal.project.View;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What is wrong with a project on its database. The engine plans each part, and runs none. */
public final class ProjectCheck {
    private final Project project;
    private final Database database;
    private final DatabaseTarget target;
    private final Set<String> problems = new LinkedHashSet<>();
    private final List<String> warnings = new ArrayList<>();

    /** @throws ToolException if the database cannot be reached */
    ProjectCheck(Project project, Database database, DatabaseTarget target) {
        this.project = project;
        this.database = database;
        this.target = target;
        warnings.addAll(database.warnings());
        SemanticPlanner planner = new SemanticPlanner(project, database, "list_models", CallerProperties.OPERATOR);
        compareDialect("data_source", project.dataSource());
        for (Definition definition : project.definitions()) {
            boolean works = attempt(definition.place(), problems, () -> {
                if (definition instanceof Cube) {
                    new CubeQuery(planner, definition.name()).verify();
                } else {
                    plan(planner, "SELECT * FROM " + planner.dialect().quote(definition.name()));
                }
            });
            if (definition instanceof View view) {
                compareDialect(view.place() + ": dialect", view.dialect());
            } else if (definition instanceof Model model) {
                compareDialect(model.place() + ": dialect", model.dialect());
                noteVoidControls(model);
                if (works && model.source() instanceof Model.FromTable table) {
                    compareTable(model, table);
                }
            }
        }
        noteWaysRound();
        for (Relationship relationship : project.relationships().values()) {
            attempt(relationship.place(), problems, () -> planner.verify(relationship));
        }
        if (problems.isEmpty()) {
            project.knowledge()
                    .pairs()
                    .forEach(pair -> attempt(pair.place(), warnings, () -> plan(planner, pair.sql())));
        }
    }

    /** What would make a query fail, each with its file and line. */
    public List<String> problems() {
        return List.copyOf(problems);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public String summary() {
        long models = project.relations().values().stream()
                .filter(Model.class::isInstance)
                .count();
        return "models: " + models + ", views: " + (project.relations().size() - models) + ", cubes: "
                + project.cubes().size() + ", relationships: "
                + project.relationships().size() + ", example queries: "
                + project.knowledge().pairs().size();
    }

    private static void plan(SemanticPlanner planner, String sql) {
        planner.verify(planner.plan(sql, Map.of()), null);
    }

    private static boolean attempt(String place, Collection<String> findings, Runnable trial) {
        try {
            trial.run();
            return true;
        } catch (PlanFault fault) {
            findings.add(Texts.reason(fault));
        } catch (ToolException e) {
            if (!PlanFault.isAboutSql(e)) {
                throw e;
            }
            findings.add(e.getCause() instanceof PlanFault fault ? Texts.reason(fault) : place + ": " + e.getMessage());
        }
        return false;
    }

    /** A control binds its model, and not the table under it. */
    private void noteWaysRound() {
        List<Model> models = project.relations().values().stream()
                .flatMap(definition -> definition instanceof Model model ? Stream.of(model) : Stream.empty())
                .toList();
        for (Model guarded : models) {
            if (guarded.rowControls().isEmpty() || !(guarded.source() instanceof Model.FromTable table)) {
                continue;
            }
            Pattern named = Pattern.compile("(?i)\\b" + Pattern.quote(table.table()) + "\\b");
            models.stream()
                    .filter(other -> other.rowControls().isEmpty())
                    .filter(other -> other.source() instanceof Model.FromSql query
                            ? named.matcher(query.sql()).find()
                            : other.source() instanceof Model.FromTable same
                                    && same.table().equalsIgnoreCase(table.table()))
                    .forEach(other -> warnings.add(other.place() + ": it reads the table " + table.table()
                            + " without the row controls of the " + guarded.title()
                            + ". Give it its own, or use base_object."));
        }
    }

    private void noteVoidControls(Model model) {
        Stream.concat(
                        model.rowControls().stream().flatMap(control -> control.properties().stream()),
                        model.columns().values().stream()
                                .flatMap(column -> Stream.ofNullable(column.control()))
                                .map(ColumnControl::property))
                .filter(property -> !property.required() && property.fallback().isEmpty())
                .forEach(property -> warnings.add(model.place() + ": \"" + property.name()
                        + "\" is optional and has no default_expr, so a caller without it is not limited."));
    }

    private void compareDialect(String what, String dialect) {
        String name = Project.key(dialect);
        if (!name.isEmpty()
                && !Project.key(target.engineName()).contains(name)
                && !(name.endsWith("_file") && target.engineName().equals("DuckDB"))) {
            warnings.add(what + " is " + dialect + ", and the database is " + target.engineName()
                    + ". The project's SQL is sent as written, not translated.");
        }
    }

    /** No query reads a hidden column by itself, so a misspelt one would otherwise go unseen. */
    private void compareTable(Model model, Model.FromTable from) {
        SqlCatalog catalog = database.access().catalog();
        Table table = (from.schema().isEmpty()
                        ? catalog.onPath(from.table())
                        : catalog.stored(List.of(from.schema(), from.table())))
                .orElse(null);
        if (table == null) {
            return;
        }
        List<SqlToken> fullName = Stream.of(from.catalog(), table.schema(), table.name())
                .map(part -> new SqlToken(SqlToken.Kind.QUOTED_NAME, 0, 0, part, ""))
                .toList();
        if (!from.catalog().isEmpty() && catalog.resolve(fullName).isEmpty()) {
            warnings.add(model.place() + ": the catalog " + from.catalog()
                    + " is not the database of url, which is read" + " in its place.");
        }
        for (Model.Column column : model.columns().values()) {
            if (column.hidden()
                    && column.expression().isEmpty()
                    && !column.isRelationship()
                    && catalog.columns(table).stream()
                            .noneMatch(stored -> stored.name().equalsIgnoreCase(column.name()))) {
                warnings.add(model.place() + ": the hidden column \"" + column.name() + "\" is not in the table.");
            }
        }
    }
}
