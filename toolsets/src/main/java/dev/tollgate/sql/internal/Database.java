package dev.tollgate.sql.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.WritePreview;
import dev.tollgate.sql.internal.catalog.Catalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.Engine;
import dev.tollgate.sql.internal.guard.Access;
import dev.tollgate.sql.internal.guard.Checked;
import dev.tollgate.sql.internal.guard.Functions;
import dev.tollgate.sql.internal.guard.Guard;
import dev.tollgate.sql.internal.guard.IdleRules;
import dev.tollgate.sql.internal.guard.Request;
import dev.tollgate.sql.internal.guard.Rules;
import dev.tollgate.sql.internal.guard.ShowStatement;
import dev.tollgate.sql.internal.syntax.Lexer;
import dev.tollgate.sql.internal.syntax.Outline;
import dev.tollgate.sql.internal.syntax.Parser;
import dev.tollgate.sql.internal.syntax.Sections;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.Token;
import java.time.Duration;
import java.util.ArrayList;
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
    private static final Duration CATALOG_LIFE = Duration.ofSeconds(10);
    /** A refusal is final only on a catalog this new. */
    private static final Duration RECENT = Duration.ofSeconds(1);

    private static final int REHEARSALS = 300;
    private static final int REHEARSALS_PER_TRIP = 10;
    private static final Duration QUIET = Duration.ofMillis(300);

    private final Target target;
    private final String listTool;
    private final Link link;
    private final Parser parser;
    private final Runner runner;
    private final Functions.BuiltIn functions;
    private volatile @Nullable Snapshot snapshot;
    private volatile long lastRun = System.nanoTime();
    private volatile boolean closed;

    private record Snapshot(Guard guard, Object version, long readAt) {}

    /** @param listTool the published name of the tool that lists tables, for messages */
    public Database(Target target, String listTool) {
        this.target = target;
        this.listTool = listTool;
        this.link = new Link(target);
        this.parser = new Parser(link.timer);
        this.runner = new Runner(link, target);
        this.functions = link.engine.functions();
    }

    /** The tables and columns that callers may see, as they are now. */
    public Access currentAccess() {
        return guard(Duration.ZERO).access();
    }

    /** The same, up to some seconds old. */
    public Access access() {
        return guard(CATALOG_LIFE).access();
    }

    /** All keys, including those on denied columns and to hidden tables. */
    public List<Table.Key> keys(Table table) {
        return link.read(connection -> link.engine.keys(connection, table));
    }

    /** What {@code get_schema} tells of a table. */
    Map<String, Object> describe(Access access, Table table) {
        return new TableSchema(access, table, link.read(connection -> link.engine.details(connection, table))).json();
    }

    /** What {@code list_tables} tells. */
    Map<String, Object> list(String filter, long offset, long limit) {
        Access access = currentAccess();
        return TableList.page(
                access,
                filter,
                tables -> link.read(connection -> link.engine.columnNames(connection, access.catalog(), tables)),
                offset,
                limit);
    }

    /** Finds the one statement in a text, in which the given names may be written as {@code :name}. */
    public Request read(String sql, Set<String> parameters) {
        return Request.of(Lexer.read(sql, access().catalog().dialect(), parameters));
    }

    /** What a query or a write refers to, each name bound by its scope. */
    public Outline outline(Request request) {
        return link.engine.outline(request, parser, link::read);
    }

    /** @throws ToolException if the guard refuses the statement */
    public Checked check(Request request, boolean mayWrite) {
        if (request.startsWrite() && !mayWrite) {
            throw Guard.readOnly();
        }
        SqlText sql = request.body();
        if (request.kind() == Request.Kind.SHOW) {
            List<Token> table = ShowStatement.of(sql).orElseThrow().table();
            Guard guard = guard(Duration.ZERO);
            return Checked.fromCatalog(request, table.isEmpty() ? List.of() : List.of(guard.table(table)));
        }
        Outline outline = outline(request);
        Guard known = guard(CATALOG_LIFE);
        try {
            return known.check(request, outline, mayWrite);
        } catch (ToolException refusal) {
            // A table that is unknown may have been made a moment ago.
            boolean unknown = outline.references().stream()
                    .anyMatch(table -> table.binding() == Outline.Binding.TABLE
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
    public void checkWithoutTables(Request request, Outline outline) {
        Rules none = new Rules(List.of(), List.of(), target.rules().allowedFunctions());
        new Guard(new Access(access().catalog(), none), functions, listTool).check(request, outline, false);
    }

    /** Runs a statement within the limits, and gives the JSON answer. */
    public String run(Checked statement, Map<String, Object> parameters, @Nullable ToolContext context) {
        return result(statement, parameters, context).text();
    }

    ToolResult result(Checked statement, Map<String, Object> parameters, @Nullable ToolContext context) {
        lastRun = System.nanoTime();
        return runner.run(statement, parameters, this::access, context);
    }

    /** @param argument the one that holds the statement, or empty */
    WritePreview preview(Checked write, Map<String, Object> parameters, String argument) {
        return new WritePreviewer(link, sql -> check(read(sql, parameters.keySet()), false), parameters)
                .preview(write, argument, access().catalog(), target.config().maxRowsAffected());
    }

    /** Whether checking and running a statement now would end soon after a stop and an interrupt. */
    boolean stopsPromptly() {
        return link.stopsPromptly();
    }

    /** Has the engine plan a statement without running it, and gives the lines of the plan. */
    public List<String> plan(Checked statement, Map<String, Object> parameters, @Nullable ToolContext context) {
        return runner.plan(statement, parameters, this::access, context);
    }

    /**
     * What an operator should know before relying on this database, a sentence each.
     *
     * @throws ConfigException if a denied column does not exist
     */
    public List<String> warnings() {
        Access access = currentAccess();
        IdleRules idle = new IdleRules(access);
        List<String> unknown = idle.unknownColumns();
        if (!unknown.isEmpty()) {
            throw new ConfigException(
                    "denied_columns",
                    String.join(" ", unknown) + " A misspelt entry protects nothing: correct it, or remove it if the"
                            + " database user cannot see the column.");
        }
        List<String> warnings = new ArrayList<>(idle.warnings());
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

    /** Connects; then, while no call is about, takes the parser and a query's path through their slow first runs. */
    public void warmUp() {
        access();
        lastRun = System.nanoTime();
        List<String> samples = new Sections(Database.class, "warm-up.sql")
                .text("parse")
                .lines()
                .toList();
        for (int i = 0; i < REHEARSALS && awaitQuiet(); i++) {
            outline(read(samples.get(i % samples.size()).replace("#", Integer.toString(i)), Set.of()));
            if (link.engine.hasLimit()) {
                Checked query = check(read("SELECT " + i + " AS n" + i + ", 'a' AS t WHERE 1 = 1", Set.of()), false);
                if (i % REHEARSALS_PER_TRIP == 0) {
                    runner.run(query, Map.of(), this::access, null);
                }
            }
        }
    }

    /** Returns false once the database is closed. */
    private boolean awaitQuiet() {
        while (!closed && System.nanoTime() - lastRun < QUIET.toNanos()) {
            java.util.concurrent.locks.LockSupport.parkNanos(QUIET.toNanos());
        }
        return !closed;
    }

    @Override
    public void close() {
        closed = true;
        link.close();
    }

    private Guard guard(Duration life) {
        long oldest = System.nanoTime() - life.toNanos();
        Object version = link.version();
        Snapshot known = snapshot;
        if (known != null && known.readAt - oldest >= 0 && known.version.equals(version)) {
            return known.guard;
        }
        return link.aside(() -> reload(oldest, version));
    }

    /** A misspelt entry protects nothing. A server goes on, since a column may be dropped while it runs. */
    private static void warnOfIdleColumns(Access access) {
        new IdleRules(access)
                .unknownColumns()
                .forEach(warning -> LoggerFactory.getLogger(Database.class)
                        .warn("{} If it is misspelt, the column is not protected.", warning));
    }

    private synchronized Guard reload(long oldest, Object version) {
        Snapshot known = snapshot;
        if (known == null || known.readAt - oldest < 0 || !known.version.equals(version)) {
            Engine engine = link.engine;
            Catalog catalog = link.read(connection -> engine.catalog(
                    connection, table -> link.aside(() -> link.read(other -> engine.columns(other, table)))));
            known = new Snapshot(
                    new Guard(new Access(catalog, target.rules()), functions, listTool), version, System.nanoTime());
            if (snapshot == null) {
                warnOfIdleColumns(known.guard.access());
            }
            snapshot = known;
        }
        return known.guard;
    }
}
