package dev.tollgate.sql.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.WritePreview;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.CallerRules;
import dev.tollgate.sql.internal.guard.CheckedStatement;
import dev.tollgate.sql.internal.guard.FunctionGuard;
import dev.tollgate.sql.internal.guard.GuardRules;
import dev.tollgate.sql.internal.guard.IdleRules;
import dev.tollgate.sql.internal.guard.RuledTables;
import dev.tollgate.sql.internal.guard.ShowStatement;
import dev.tollgate.sql.internal.guard.SqlGuard;
import dev.tollgate.sql.internal.guard.SqlRequest;
import dev.tollgate.sql.internal.guard.ViewSources;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlOutline;
import dev.tollgate.sql.internal.syntax.SqlParser;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One guarded database: what its callers may see, and the only way to run their SQL. A toolset that builds on SQL
 * takes {@link #read} and {@link #outline} to find the tables in a query, {@code Reference.replacedBy} to replace them,
 * then {@link #check} and {@link #run}. Thread-safe; it connects on first use.
 */
public final class Database implements AutoCloseable {
    /** A refusal is final only on a catalog this new. */
    private static final Duration RECENT = Duration.ofSeconds(1);

    private final DatabaseTarget target;
    private final String listTool;
    private final DatabaseLink link;
    private final SqlParser parser;
    private final StatementRunner runner;
    private final FunctionGuard.BuiltIn functions;
    private final SqlWarmUp warmUp = new SqlWarmUp();
    private final CatalogCache catalogs;

    /** @param listTool the published name of the tool that lists tables, for messages */
    public Database(DatabaseTarget target, String listTool) {
        this.target = target;
        this.listTool = listTool;
        this.link = new DatabaseLink(target);
        this.parser = new SqlParser(link.timer);
        this.runner = new StatementRunner(link, target);
        this.functions = link.engine.functions();
        this.catalogs = new CatalogCache(
                target,
                link,
                access -> new SqlGuard(access, functions, listTool),
                new LiveRuleSource(link, this::outline));
    }

    /** The tables and columns that callers may see, as they are now. */
    public VisibleCatalog currentAccess() {
        return guard(Duration.ZERO).access();
    }

    /** The same, up to some seconds old. */
    public VisibleCatalog access() {
        return guard(CatalogCache.LIFE).access();
    }

    /** All keys, including those on denied columns and to hidden tables. */
    public List<Table.Key> keys(Table table) {
        return link.read(connection -> link.engine.keys(connection, table));
    }

    /** What {@code get_schema} tells of a table. */
    Map<String, Object> describe(VisibleCatalog access, Table table, Principal caller) {
        TableSchema schema =
                new TableSchema(access, table, link.read(connection -> link.engine.details(connection, table)));
        if (target.rules().byCaller().isEmpty()) {
            return schema.json(Set.of(), false);
        }
        RuledTables ruled = catalogs.get(CatalogCache.LIFE).ruled().get();
        return schema.json(ruled.maskedColumns(table, caller), ruled.isFiltered(table, caller));
    }

    /** What a label on a table follows. */
    public List<String> namesBehind(Collection<Table> tables) {
        ViewSources views = catalogs.get(CatalogCache.LIFE).ruled().get().views();
        return tables.stream()
                .flatMap(table -> views.namesBehind(table).stream())
                .toList();
    }

    /** Also those that are not allowed, as a view may read them. */
    public List<String> tableNames() {
        SqlCatalog catalog = access().catalog();
        return catalog.tables().stream().map(catalog::canonical).toList();
    }

    /** What {@code list_tables} tells. */
    Map<String, Object> list(String filter, long offset, long limit) {
        VisibleCatalog access = currentAccess();
        return TableList.page(
                access,
                filter,
                tables -> link.read(connection -> link.engine.columnNames(connection, access.catalog(), tables)),
                offset,
                limit);
    }

    /** Finds the one statement in a text, in which the given names may be written as {@code :name}. */
    public SqlRequest read(String sql, Set<String> parameters) {
        return SqlRequest.of(SqlLexer.read(sql, access().catalog().dialect(), parameters));
    }

    /** What a query or a write refers to, each name bound by its scope. */
    public SqlOutline outline(SqlRequest request) {
        return link.engine.outline(request, parser, link::read);
    }

    /** @throws ToolException if the guard refuses the statement */
    public CheckedStatement check(SqlRequest request, boolean mayWrite) {
        if (request.startsWrite() && !mayWrite) {
            throw SqlGuard.readOnly();
        }
        SqlText sql = request.body();
        if (request.kind() == SqlRequest.Kind.SHOW) {
            List<SqlToken> table = ShowStatement.of(sql).orElseThrow().table();
            SqlGuard guard = guard(Duration.ZERO);
            return CheckedStatement.fromCatalog(request, table.isEmpty() ? List.of() : List.of(guard.table(table)));
        }
        SqlOutline outline = outline(request);
        SqlGuard known = guard(CatalogCache.LIFE);
        try {
            return known.check(request, outline, mayWrite);
        } catch (ToolException refusal) {
            // A table that is unknown may have been made a moment ago.
            boolean unknown = outline.references().stream()
                    .anyMatch(table -> table.binding() == SqlOutline.Binding.TABLE
                            && known.access()
                                    .catalog()
                                    .resolve(sql.name(table.first(), table.last()))
                                    .isEmpty());
            return guard(unknown ? Duration.ZERO : RECENT).check(request, outline, mayWrite);
        }
    }

    /**
     * Judges a query as if no table were allowed, for a caller who will itself replace the references that it took out
     * of the outline.
     *
     * @throws ToolException if the rest could reach a table, even as a type, or calls a function that is not allowed
     */
    public void checkWithoutTables(SqlRequest request, SqlOutline outline) {
        GuardRules none = new GuardRules(List.of(), List.of(), target.rules().allowedFunctions(), CallerRules.NONE);
        new SqlGuard(new VisibleCatalog(access().catalog(), none), functions, listTool).check(request, outline, false);
    }

    /** Runs a statement within the limits, and gives the JSON answer. */
    public String run(CheckedStatement statement, Map<String, Object> parameters, @Nullable ToolContext context) {
        return result(statement, parameters, context).text();
    }

    ToolResult result(CheckedStatement statement, Map<String, Object> parameters, @Nullable ToolContext context) {
        warmUp.giveWay();
        return runner.run(
                restrict(statement, context == null ? Principal.LOCAL : context.principal()),
                parameters,
                this::access,
                context);
    }

    /** The statement with the caller's row filters, masks and session. Whatever runs for a caller passes here. */
    private CheckedStatement restrict(CheckedStatement statement, Principal caller) {
        if (target.rules().byCaller().isEmpty() || statement.sql().isEmpty()) {
            return statement;
        }
        // A view may have been replaced, or a masked column renamed, a moment ago.
        CatalogCache.Snapshot known = catalogs.get(Duration.ZERO);
        try {
            return known.guard()
                    .restrict(
                            statement,
                            outline(statement.request()),
                            known.ruled().get(),
                            caller);
        } catch (ConfigException e) {
            LoggerFactory.getLogger(Database.class).error("{}", e.getMessage());
            throw new ToolException(
                    ErrorCode.DENIED,
                    "A row filter or a mask of this database does not work. Tell the operator to run: tollgate check");
        }
    }

    /** @param argument the one that holds the statement, or empty */
    WritePreview preview(CheckedStatement write, Map<String, Object> parameters, String argument, Principal caller) {
        return new WritePreviewer(
                        link, sql -> restrict(check(read(sql, parameters.keySet()), false), caller), parameters)
                .preview(
                        restrict(write, caller),
                        argument,
                        access().catalog(),
                        target.config().maxRowsAffected());
    }

    /** Whether checking and running a statement now would end soon after a stop and an interrupt. */
    boolean stopsPromptly() {
        return link.stopsPromptly();
    }

    /** Has the engine plan a statement without running it, and gives the lines of the plan. */
    public List<String> plan(
            CheckedStatement statement, Map<String, Object> parameters, @Nullable ToolContext context) {
        return runner.plan(
                context == null ? statement : restrict(statement, context.principal()),
                parameters,
                this::access,
                context);
    }

    /**
     * What an operator should know before relying on this database, a sentence each.
     *
     * @throws ConfigException if a denied column does not exist
     */
    public List<String> warnings() {
        VisibleCatalog access = currentAccess();
        IdleRules idle = new IdleRules(access);
        List<String> unknown = idle.unknownColumns();
        if (!unknown.isEmpty()) {
            throw new ConfigException(
                    "denied_columns",
                    String.join(" ", unknown) + " A misspelt entry protects nothing: correct it, or remove it if the"
                            + " database user cannot see the column.");
        }
        List<String> warnings = new ArrayList<>(idle.warnings());
        if (!target.rules().byCaller().isEmpty()) {
            warnings.addAll(catalogs.get(CatalogCache.LIFE).ruled().get().check());
        }
        List<String> powers = link.read(link.engine::excessPowers);
        if (!powers.isEmpty()) {
            warnings.add("The database user " + String.join(" and ", powers)
                    + ". Connect as one who may only do what the agent needs.");
        }
        access.tables().stream()
                .map(Table::warning)
                .filter(text -> !text.isEmpty())
                .forEach(warnings::add);
        return warnings;
    }

    /** Connects, and then rehearses between calls. */
    public void warmUp() {
        warmUp.run(this, link.engine.hasLimit(), query -> runner.run(query, Map.of(), this::access, null));
    }

    @Override
    public void close() {
        warmUp.end();
        link.close();
    }

    private SqlGuard guard(Duration life) {
        return catalogs.get(life).guard();
    }
}
