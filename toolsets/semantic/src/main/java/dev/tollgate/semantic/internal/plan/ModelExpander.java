package dev.tollgate.semantic.internal.plan;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.project.Definition;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.View;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.guard.ColumnNames;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.SqlGuard;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.guard.caller.BoundValues;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns one statement on models into one on tables. Each model becomes a subquery of only its visible columns, so that
 * the engine itself cannot find the others, and each table gets its schema, so that no CTE can stand in for it.
 */
final class ModelExpander {
    private static final int MAX_DEPTH = 40;

    final Project project;
    /** Every model and view that was used, at any depth. */
    final Map<String, Definition> used = new TreeMap<>();
    /** The schema and name of every table that was put in. */
    final Set<List<String>> tables = new HashSet<>();
    /** What was put in for each model or view that a statement names, the innermost first. */
    final Map<String, Definition> pieces = new LinkedHashMap<>();

    /** The columns that were left out for this caller. */
    final List<AccessRefusal> keptBack = new ArrayList<>();

    final CallerProperties caller;
    final FilterRules filters;
    final BoundValues bound;

    private final Database database;
    private final String listTool;
    private final Set<List<String>> open = new HashSet<>();
    private VisibleCatalog access;
    private boolean computes;
    private boolean inControl;

    /** @param columns the names of its columns, where they are known */
    record Source(String sql, List<String> columns) {}

    ModelExpander(Project project, Database database, String listTool, CallerProperties caller) {
        this.caller = caller;
        this.project = project;
        this.database = database;
        this.listTool = listTool;
        this.access = database.access();
        this.filters = database.filterRules();
        this.bound = new BoundValues(filters, "tollgate_property_");
    }

    SqlDialect dialect() {
        return access.catalog().dialect();
    }

    /** Whether the engine will work on values that the statement's author may not see. */
    boolean computes() {
        return computes;
    }

    void noteComputation() {
        computes = true;
    }

    /**
     * @throws ToolException if the statement itself is refused
     * @throws PlanFault if a definition is unusable
     */
    String statement(String text, Set<String> parameters) {
        SqlRequest request = query(text, parameters);
        SqlText sql = request.body();
        StatementModel statement = database.model(request);
        Map<TableReference, Definition> relations = new LinkedHashMap<>();
        List<TableReference> others = new ArrayList<>();
        for (TableReference reference : statement.references()) {
            List<String> name = ModelName.parts(sql, reference.first(), reference.last());
            Optional<Definition> relation = project.relation(name);
            if (reference.binding() == Binding.EITHER && relation.isPresent()) {
                throw new ToolException(
                        ErrorCode.DENIED,
                        "\"" + name.get(0) + "\" could be the CTE or the model here. Give the CTE another name.");
            } else if (reference.binding() != Binding.TABLE
                    || (relation.isEmpty() && SqlGuard.isDual(sql, reference))) {
                others.add(reference);
            } else {
                relations.put(reference, relation.orElseThrow(() -> unavailable(String.join(".", name))));
            }
        }
        database.checkWithoutTables(request, statement, others);
        JoinPaths paths = new JoinPaths(project, sql, statement, relations);
        List<Edit> edits = new ArrayList<>(paths.edits);
        long length = 0;
        for (Map.Entry<TableReference, Definition> entry : relations.entrySet()) {
            String query = relation(entry.getValue(), paths.columnsOf(entry.getKey()), sql);
            length += query.length();
            requireRoom(length);
            edits.addAll(entry.getKey().replacedBy(query, sql));
        }
        return sql.edited(edits);
    }

    private String relation(Definition definition, Map<String, List<String>> added, @Nullable SqlText reader) {
        used.put(Project.key(definition.name()), definition);
        String sql = within(definition, "", () -> {
            if (!(definition instanceof Model model)) {
                return statement(((View) definition).statement(), Set.of());
            }
            if (!inControl || reader == null) {
                return new ModelSql(this, model).selectUsable(added);
            }
            // A calculated column that the control does not name may lead back to the model that it guards.
            Map<String, List<String>> outputs = new LinkedHashMap<>();
            model.columns().values().stream()
                    .filter(column -> !column.isRelationship()
                            && (!column.calculated() || ColumnNames.mentions(reader.tokens(), column.name())))
                    .forEach(column -> outputs.put(column.name(), List.of(column.name())));
            outputs.putAll(added);
            return new ModelSql(this, model).select(outputs);
        });
        pieces.put(sql, definition);
        return sql;
    }

    /** Writes a part of a definition, and blames the definition for whatever goes wrong. */
    String within(Definition definition, String part, Supplier<String> writer) {
        List<String> key = List.of(definition.name(), Project.key(part), inControl ? "in a control" : "");
        if (open.size() >= MAX_DEPTH || !open.add(key)) {
            throw new PlanFault(
                    definition,
                    (part.isEmpty() ? "it" : "\"" + part + "\"") + " is defined by itself, or through more than "
                            + MAX_DEPTH + " other definitions.");
        }
        try {
            String sql = writer.get();
            requireRoom(sql.length());
            return sql;
        } catch (ToolException e) {
            throw PlanFault.isAboutSql(e) ? new PlanFault(definition, e.getMessage()) : e;
        } finally {
            open.remove(key);
        }
    }

    /** Writes a row control, which may use the columns that are kept from the caller. */
    String asControl(Model model, Supplier<String> writer) {
        boolean before = inControl;
        inControl = true;
        computes = true;
        try {
            return within(model, "row_level_access_controls", writer);
        } finally {
            inControl = before;
        }
    }

    void requireUsable(Model model, Model.Column column) {
        if (!inControl && !caller.mayUse(column)) {
            throw AccessRefusal.of(model, column.name());
        }
    }

    /** Runs what writes a column. If the caller may not have it, its tables no longer count as put in. */
    void unlessKeptBack(Model model, String column, Runnable writer) {
        Set<List<String>> before = Set.copyOf(tables);
        try {
            writer.run();
        } catch (AccessRefusal e) {
            tables.retainAll(before);
            keptBack.add(AccessRefusal.of(model, column));
        }
    }

    Source source(Model model) {
        used.put(Project.key(model.name()), model);
        if (model.source() instanceof Model.FromTable from) {
            String name = (from.schema().isEmpty() ? "" : from.schema() + ".") + from.table();
            Table table = table(known -> (from.schema().isEmpty()
                                    ? known.catalog().onPath(from.table())
                                    : known.catalog().stored(List.of(from.schema(), from.table())))
                            .or(() -> known.find(name)))
                    .orElseThrow(() -> missing(model, name));
            computes |= !table.kind().equals("table");
            return new Source(
                    place(model, table),
                    access.catalog().columns(table).stream()
                            .map(Table.Column::name)
                            .toList());
        }
        computes = true;
        String sql = within(
                model,
                "(source)",
                () -> model.source() instanceof Model.FromObject base
                        ? relation(project.relation(List.of(base.name())).orElseThrow(), Map.of(), null)
                        : physicalQuery(model, ((Model.FromSql) model.source()).sql()));
        return new Source("(" + sql + ")", List.of());
    }

    /** In ref_sql a name means a table, and a model only where there is no such table. */
    private String physicalQuery(Model model, String text) {
        SqlRequest request = query(text, Set.of());
        SqlText sql = request.body();
        List<Edit> edits = new ArrayList<>();
        for (TableReference reference : database.model(request).references()) {
            List<SqlToken> name = sql.name(reference.first(), reference.last());
            SqlCatalog catalog = access.catalog();
            if (reference.binding() == Binding.EITHER) {
                catalog.resolve(name).ifPresent(table -> place(model, table));
            }
            if (reference.binding() != Binding.TABLE || SqlGuard.isDual(sql, reference)) {
                continue;
            }
            Optional<Definition> other = project.relation(ModelName.parts(sql, reference.first(), reference.last()))
                    .filter(found -> !found.name().equals(model.name())
                            && catalog.resolve(name).isEmpty());
            if (other.isPresent()) {
                edits.addAll(reference.replacedBy(relation(other.get(), Map.of(), null), sql));
            } else {
                Table table = table(known -> known.catalog().resolve(name))
                        .orElseThrow(() -> missing(model, sql.source(reference.first(), reference.last())));
                edits.add(new Edit(reference.first(), reference.last(), " " + place(model, table) + " "));
            }
        }
        return sql.edited(edits);
    }

    /** A table that is unknown may have been made a moment ago. */
    private Optional<Table> table(Function<VisibleCatalog, Optional<Table>> finder) {
        if (finder.apply(access).isEmpty()) {
            access = database.currentAccess();
        }
        return finder.apply(access).filter(access::allows);
    }

    private String place(Model model, Table table) {
        if (table.kind().equals(Table.UNREADABLE)) {
            throw new PlanFault(model, table.warning());
        }
        tables.add(List.of(table.schema(), table.name()));
        return access.catalog().qualify(table);
    }

    private SqlRequest query(String text, Set<String> parameters) {
        SqlRequest request = database.read(text, parameters);
        if (request.startsWithWrite()) {
            throw SqlGuard.readOnly();
        }
        if (request.show().isPresent() || !request.explain().isEmpty()) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "Only a query is allowed here. Call " + listTool + " to see the models and their columns.");
        }
        return request;
    }

    private static void requireRoom(long length) {
        if (length > SqlLexer.MAX_LENGTH) {
            throw ToolException.invalidArguments("Expanded, the SQL has more than " + SqlLexer.MAX_LENGTH
                    + " characters. Name each model fewer times, with a CTE.");
        }
    }

    private static PlanFault missing(Model model, String table) {
        return new PlanFault(model, "the database has no table " + table + ", or allowed_tables leaves it out.");
    }

    /** The same for a physical table and for a name that means nothing. */
    private ToolException unavailable(String name) {
        List<String> names =
                project.relations().values().stream().map(Definition::name).toList();
        return new ToolException(
                ErrorCode.DENIED,
                "\"" + Texts.cut(name, 200) + "\" is not a model or a view." + Spelling.suggestion(name, names)
                        + " Call " + listTool + " to see those that are.");
    }
}
