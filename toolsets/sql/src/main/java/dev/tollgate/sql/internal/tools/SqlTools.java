package dev.tollgate.sql.internal.tools;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.toolset.PasswordSink;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.config.SqlConfig;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.discovery.TableList;
import dev.tollgate.sql.internal.statement.SqlRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tools of one database. */
public final class SqlTools implements Toolset {
    private static final Set<String> OWN_TOOLS = Set.of("list_tables", "get_schema", "query", "check_query");

    private final DatabaseTarget target;
    private final List<NamedQuery> queries = new ArrayList<>();
    private volatile UnaryOperator<String> published = name -> name;
    private volatile @Nullable Database database;
    private boolean closed;

    /** @throws ConfigException if a value is unusable */
    public SqlTools(SqlConfig config, Path directory) {
        this.target = DatabaseTarget.of(config, directory);
        config.namedQueries().forEach((name, query) -> {
            if (OWN_TOOLS.contains(name)) {
                throw new ConfigException(
                        "queries." + name, name + " is a built-in tool. Give the query another name.");
            }
            queries.add(new NamedQuery(name, query));
        });
    }

    public DatabaseTarget target() {
        return target;
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        PasswordSink.hide(context, target.address().secrets());
        published = context::publishedName;
        List<Tool> tools = new ArrayList<>(List.of(listTables(), getSchema(), query(), checkQuery()));
        for (NamedQuery query : queries) {
            tools.add(onStatements(query.describe())
                    .buildPrepared(new StatementPreparer(
                            this::database,
                            this::stopsPromptly,
                            (open, arguments) -> query.read(open),
                            query::values,
                            query.config.mayWrite(),
                            "")));
        }
        return tools;
    }

    private Tool listTables() {
        Map<String, Object> properties = Json.object(
                "filter",
                        Json.object(
                                "type",
                                "string",
                                "description",
                                "Text that the name, the comment or the name of a column must hold, or a pattern with *."),
                "offset",
                        Json.object(
                                "type",
                                "integer",
                                "minimum",
                                0,
                                "maximum",
                                Integer.MAX_VALUE,
                                "description",
                                "The next_offset of the previous page."),
                "limit",
                        Json.object(
                                "type",
                                "integer",
                                "minimum",
                                1,
                                "maximum",
                                TableList.LARGEST_PAGE,
                                "description",
                                "Tables in a page. Default: " + TableList.PAGE + "."));
        return Tool.builder("list_tables")
                .description("Lists the tables and views of the " + target.engineName()
                        + " database, with their comments." + about())
                .inputSchema(Json.object("type", "object", "properties", properties, "additionalProperties", false))
                .readOnly(true)
                .returnsStoredData(true)
                .build((arguments, call) -> database()
                        .list(
                                call.principal(),
                                Json.string(arguments, "filter"),
                                arguments.get("offset") instanceof Number offset ? offset.longValue() : 0,
                                arguments.get("limit") instanceof Number limit ? limit.longValue() : TableList.PAGE));
    }

    private Tool getSchema() {
        return Tool.builder("get_schema")
                .description("Gives a table's columns, types, enum labels, keys, foreign keys, indexes and comments.")
                .argument("table_name", "string", "A name as " + published.apply("list_tables") + " gives it.")
                .readOnly(true)
                .returnsStoredData(true)
                .callerValues(target.callerRules()::valuesOf)
                .buildPrepared(
                        call -> database().describe(Json.string(call.arguments(), "table_name"), call.principal()));
    }

    private Tool query() {
        boolean writes = target.config().writes();
        Integer mostChanged = target.config().maxRowsAffected();
        return withSql("query")
                .description("Runs one " + (writes ? "" : "read-only ") + "SQL statement on the " + target.engineName()
                        + " database, and gives at most "
                        + target.config().limits(false).rows() + " rows as JSON ("
                        + target.config().limits(true).rows() + " to a script)."
                        + (writes ? " INSERT, UPDATE, DELETE and MERGE are committed at once." : "")
                        + (writes && mostChanged != null
                                ? " One that changes more than " + mostChanged + " rows is rolled back."
                                : "")
                        + " Numbers too long for a double come as strings." + about())
                .readOnly(!writes)
                .buildPrepared(agentsStatement());
    }

    private Tool checkQuery() {
        return withSql("check_query")
                .description(
                        "Checks that a SQL statement is allowed and valid, and gives its plan, without running it.")
                .readOnly(true)
                .buildPrepared(agentsStatement()::prepareCheck);
    }

    private StatementPreparer agentsStatement() {
        return new StatementPreparer(
                this::database,
                this::stopsPromptly,
                (open, arguments) -> open.read(Json.string(arguments, "sql"), Set.of()),
                arguments -> Map.of(),
                target.config().writes(),
                "sql");
    }

    private Tool.Builder withSql(String name) {
        return onStatements(
                Tool.builder(name).argument("sql", "string", "One statement in " + target.engineName() + "'s SQL."));
    }

    private Tool.Builder onStatements(Tool.Builder tool) {
        return tool.timeout(target.config().deadline())
                .returnsStoredData(true)
                .knownTables(() -> database().knownTables())
                .callerValues(target.callerRules()::valuesOf);
    }

    private boolean stopsPromptly() {
        Database open = database;
        return open != null && open.stopsPromptly();
    }

    private String about() {
        String description = target.config().description();
        return description == null ? "" : " " + description.strip();
    }

    @Override
    public String instructions(Predicate<String> visible) {
        if (!visible.test("query")) {
            return "";
        }
        String first = Stream.of("list_tables", "get_schema")
                .filter(visible)
                .map(published)
                .collect(Collectors.joining(" and "));
        return published.apply("query") + " takes " + target.engineName() + "'s SQL."
                + (first.isEmpty() ? "" : " Learn the names from " + first + " first.")
                + " Let the database filter and aggregate, and do not take a truncated answer for the whole." + about();
    }

    @Override
    public void warmUp() {
        database().warmUp();
    }

    @Override
    public List<String> check() {
        Database open = database();
        List<String> warnings = open.warnings();
        for (NamedQuery query : queries) {
            try {
                SqlRequest request = query.read(open);
                if (request.show().isPresent()) {
                    open.prepare(request.show().get(), Principal.LOCAL);
                } else {
                    open.prepare(request, query.config.mayWrite(), null).plan(query.values(Map.of()), true, null);
                }
            } catch (ToolException e) {
                throw new ConfigException(
                        "queries." + query.name + ".sql",
                        "The query " + query.name + " would fail. " + e.getMessage(),
                        e);
            }
        }
        return warnings;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (database != null) {
            database.close();
        }
    }

    private synchronized Database database() {
        if (closed) {
            throw new ToolException(ErrorCode.UNAVAILABLE, "The database was closed.");
        }
        if (database == null) {
            database = new Database(target, published.apply("list_tables"));
        }
        return database;
    }
}
