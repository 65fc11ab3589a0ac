package dev.tollgate.sql.internal.database;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.PreparedCall;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.catalog.TableDetails;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.discovery.TableList;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.FilterRules;
import dev.tollgate.sql.internal.guard.IdleRules;
import dev.tollgate.sql.internal.guard.SqlGuard;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.guard.caller.RuleReport;
import dev.tollgate.sql.internal.parser.SqlParser;
import dev.tollgate.sql.internal.run.DatabaseLink;
import dev.tollgate.sql.internal.run.StatementRunner;
import dev.tollgate.sql.internal.statement.ShowStatement;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One guarded database: what its callers may see, and the only way to run their SQL. A toolset that builds on SQL takes
 * {@link #read} and {@link #model} to find the tables in a query, {@link TableReference#replacedBy} to replace them, and
 * then {@link #prepare}. Thread-safe; it connects on first use.
 */
public final class Database implements AutoCloseable {
    /** A refusal is final only on a catalog this new. */
    private static final Duration RECENT = Duration.ofSeconds(1);

    final DatabaseTarget target;
    final DatabaseLink link;
    final StatementRunner runner;
    final CatalogCache catalogs;
    final SqlWarmUp warmUp = new SqlWarmUp();

    private final String listTool;
    private final SqlParser parser;

    /** @param listTool the published name of the tool that lists tables, for messages */
    public Database(DatabaseTarget target, String listTool) {
        this.target = target;
        this.listTool = listTool;
        this.link = new DatabaseLink(target);
        this.parser = new SqlParser(link.timer);
        this.runner = new StatementRunner(link, target);
        this.catalogs = new CatalogCache(
                link,
                version -> new CatalogSnapshot(
                        target, link, query -> model(new SqlRequest(query, "", Optional.empty())), version));
    }

    /** The tables and columns that callers may see, as they are now. */
    public VisibleCatalog currentAccess() {
        return catalogs.get(Duration.ZERO).access;
    }

    /** The same, up to some seconds old. */
    public VisibleCatalog access() {
        return catalogs.get(CatalogCache.LIFE).access;
    }

    public DatabaseAddress.Kind kind() {
        return target.address().kind();
    }

    public FilterRules filterRules() {
        return link.engine.rules().filters();
    }

    /** All keys, including those on denied columns and to hidden tables. */
    public List<Table.Key> keys(Table table) {
        return link.read(connection -> link.engine.catalog().keys(connection, table));
    }

    /** A call of {@code get_schema}. */
    public PreparedCall describe(String name, Principal caller) {
        CatalogSnapshot snapshot = catalogs.get(Duration.ZERO);
        VisibleCatalog access = snapshot.accessOf(caller);
        Table table = access.find(name).orElseThrow(() -> access.unavailable(name, listTool));
        return new TableDescription(this, snapshot, table, caller);
    }

    /** What {@code list_tables} tells. */
    public Map<String, Object> list(Principal caller, String filter, long offset, long limit) {
        VisibleCatalog access = catalogs.get(Duration.ZERO).accessOf(caller);
        return TableList.page(
                access,
                filter,
                tables -> link.read(
                        connection -> link.engine.catalog().columnNames(connection, access.catalog(), tables)),
                offset,
                limit);
    }

    /** Every table with its sources. One that no call can name has only itself, as it gets round no rule. */
    public Map<String, List<String>> knownTables() {
        CatalogSnapshot snapshot = catalogs.get(CatalogCache.LIFE);
        SqlCatalog catalog = snapshot.access.catalog();
        Map<String, List<String>> known = new LinkedHashMap<>();
        tableNames().forEach(name -> known.put(name, List.of(name)));
        for (Table table : snapshot.access.tables()) {
            if (table.derived() || !catalog.children(table).isEmpty()) {
                // Its parents are among its tables already.
                List<String> parents = snapshot.names(List.of(table));
                String name = catalog.canonical(table);
                known.put(
                        name,
                        snapshot.sources(List.of(table)).stream()
                                .filter(source -> source.equals(name) || !parents.contains(source))
                                .toList());
            }
        }
        return known;
    }

    /** The names of all tables, also those that are not allowed, as a view may read them. */
    public List<String> tableNames() {
        SqlCatalog catalog = access().catalog();
        return catalog.tables().stream().map(catalog::canonical).toList();
    }

    /** Finds the one statement in a text, in which the given names may be written as {@code :name}. */
    public SqlRequest read(String sql, Set<String> parameters) {
        return SqlRequest.of(SqlLexer.read(sql, access().catalog().dialect(), parameters));
    }

    /** The tree of a query or a write, each table's name bound by its scope. */
    public StatementModel model(SqlRequest request) {
        return link.engine.model(request, parser, work -> link.aside(() -> link.read(work)));
    }

    /**
     * Checks a query or a write against one reading of the catalog.
     *
     * @param caller null for the operator's own checks, which no rule by caller binds
     * @throws ToolException if the guard refuses it
     */
    public PreparedSql prepare(SqlRequest request, boolean mayWrite, @Nullable Principal caller) {
        if (request.startsWithWrite() && !mayWrite) {
            throw SqlGuard.readOnly();
        }
        StatementModel model = model(request);
        Function<CatalogSnapshot, BoundStatement> check =
                snapshot -> guard(snapshot, caller).check(request, model, mayWrite);
        CatalogSnapshot known = catalogs.get(CatalogCache.LIFE);
        try {
            return new PreparedSql(this, known, check, caller);
        } catch (ToolException refusal) {
            // A table that is unknown may have been made a moment ago.
            boolean unknown = model.references().stream()
                    .anyMatch(table -> table.binding() == Binding.TABLE
                            && known.access
                                    .catalog()
                                    .resolve(table.name(request.body()))
                                    .isEmpty());
            return new PreparedSql(this, catalogs.get(unknown ? Duration.ZERO : RECENT), check, caller);
        }
    }

    /** A SHOW or its like, which the catalog answers. */
    public PreparedShow prepare(ShowStatement show, Principal caller) {
        CatalogSnapshot snapshot = catalogs.get(Duration.ZERO);
        List<Table> tables = show.table().isEmpty()
                ? List.of()
                : List.of(guard(snapshot, caller).table(show.table()));
        return new PreparedShow(this, snapshot, show, tables, caller);
    }

    /**
     * Checks a query as if no table were allowed, for a caller who will itself replace the references that are left out.
     *
     * @throws ToolException if the rest could reach a table, even as a type, or calls a function that is not allowed
     */
    public void checkWithoutTables(SqlRequest request, StatementModel model, List<TableReference> references) {
        new SqlGuard(
                        new VisibleCatalog(access().catalog(), target.rules().withoutTables()),
                        link.engine.rules(),
                        listTool)
                .check(request, model, references, false);
    }

    /** Whether checking and running a statement now would end soon after a stop and an interrupt. */
    public boolean stopsPromptly() {
        return link.stopsPromptly();
    }

    /**
     * What an operator should know before relying on this database, a sentence each.
     *
     * @throws ConfigException if a denied column does not exist, or a filter or a mask cannot work
     */
    public List<String> warnings() {
        CatalogSnapshot snapshot = catalogs.get(Duration.ZERO);
        IdleRules idle = new IdleRules(snapshot.access);
        List<String> unknown = idle.unknownColumns();
        if (!unknown.isEmpty()) {
            throw new ConfigException(
                    "denied_columns",
                    String.join(" ", unknown) + " A misspelt entry protects nothing: correct it, or remove it if the"
                            + " database user cannot see the column.");
        }
        List<String> warnings = new ArrayList<>(idle.warnings());
        if (!target.callerRules().isEmpty()) {
            warnings.addAll(RuleReport.warnings(snapshot.ruled()));
        }
        List<String> powers = link.read(link.engine.catalog()::excessPowers);
        if (!powers.isEmpty()) {
            warnings.add("The database user " + String.join(" and ", powers)
                    + ". Connect as one who may only do what the agent needs.");
        }
        snapshot.access.tables().stream()
                .map(Table::warning)
                .filter(text -> !text.isEmpty())
                .forEach(warnings::add);
        return warnings;
    }

    /** Connects, and then rehearses between calls. */
    public void warmUp() {
        warmUp.run(this, link.engine.hasLimit());
    }

    @Override
    public void close() {
        warmUp.end();
        link.close();
    }

    TableDetails details(Table table) {
        return link.aside(() -> link.read(connection -> link.engine.catalog().details(connection, table)));
    }

    SqlGuard guard(CatalogSnapshot snapshot, @Nullable Principal caller) {
        return new SqlGuard(snapshot.accessOf(caller), link.engine.rules(), listTool);
    }

    /** The model is told only that a rule is broken, as the details may name what is hidden. */
    static ToolException brokenRule(ConfigException fault) {
        LoggerFactory.getLogger(Database.class).error("{}", fault.getMessage());
        return new ToolException(
                ErrorCode.DENIED,
                "A row filter or a mask of this database does not work. Tell the operator to run: tollgate check");
    }
}
