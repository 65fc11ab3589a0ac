package dev.tollgate.semantic.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.PreparedCall;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.semantic.internal.context.Descriptions;
import dev.tollgate.semantic.internal.context.QueryMemory;
import dev.tollgate.semantic.internal.plan.CubeQuery;
import dev.tollgate.semantic.internal.plan.SemanticPlanner;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tools of one project on one database. */
public final class SemanticTools implements Toolset {
    private static final int RECALLED = 3;

    private final SemanticLayer layer;
    private final boolean stores;
    private final boolean hasCubes;

    /** @throws ConfigException if a value or the project is unusable */
    public SemanticTools(SemanticConfig config, Path directory) {
        this(config, directory, System.getenv());
    }

    /** @param environment where Wren's profiles and their variables are looked up */
    public SemanticTools(SemanticConfig config, Path directory, Map<String, String> environment) {
        this(new SemanticLayer(config, directory, environment), config.memory() != SemanticConfig.MemoryMode.READ_ONLY);
    }

    /** @throws ConfigException if the project is unusable */
    public SemanticTools(DatabaseTarget target, Path project, boolean stores) {
        this(new SemanticLayer(target, project), stores);
    }

    private SemanticTools(SemanticLayer layer, boolean stores) {
        this.layer = layer;
        this.stores = stores;
        this.hasCubes = !layer.projectForOperator().cubes().isEmpty();
    }

    public DatabaseTarget target() {
        return layer.target;
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        layer.attach(context);
        Map<String, Object> schemas = Json.parseObject(Resources.text(SemanticTools.class, "arguments.json"));
        Function<String, Tool.Builder> tool = name -> Tool.builder(name)
                .inputSchema(Json.asObject(schemas.get(name)))
                .readOnly(true)
                .returnsStoredData(true)
                .callerValues(layer::callerValues);
        List<Tool> tools = new ArrayList<>();
        tools.add(listModels(tool.apply("list_models")));
        tools.add(query(tool.apply("query")));
        tools.add(dryPlan(tool.apply("dry_plan")));
        if (hasCubes) {
            tools.add(queryCube(tool.apply("query_cube")));
        }
        tools.add(fetchContext(tool.apply("fetch_context")));
        tools.add(recallQueries(tool.apply("recall_queries")));
        if (stores) {
            tools.add(storeQuery(tool.apply("store_query")));
        }
        return tools;
    }

    private Tool listModels(Tool.Builder tool) {
        return tool.description(
                        "Lists the models, views and cubes that can be queried. Given a name, describes that one"
                                + " in full: columns, keys and relationships." + about())
                .tables(arguments -> Stream.of(Json.string(arguments, "name"))
                        .filter(name -> !name.isBlank())
                        .map(Descriptions::keyOf)
                        .toList())
                .build((arguments, call) -> {
                    Descriptions descriptions =
                            layer.descriptions(layer.derived().project());
                    String name = Json.string(arguments, "name");
                    return name.isBlank()
                            ? descriptions.list(
                                    Json.string(arguments, "filter"),
                                    number(arguments, "offset", 0),
                                    number(arguments, "limit", Descriptions.PAGE))
                            : descriptions.named(name);
                });
    }

    private Tool query(Tool.Builder tool) {
        return onModels(tool)
                .description("Runs one read-only query in " + target().engineName() + "'s SQL on the models and views,"
                        + " and gives at most "
                        + target().config().limits(false).rows() + " rows as JSON. A column that"
                        + " leads_to one row of another model can be followed without a join: model.column.its_column."
                        + " Numbers too long for a double come as strings." + about())
                .buildPrepared(
                        call -> onSql(call, (planner, plan, context) -> ToolResult.json(planner.run(plan, context))));
    }

    private Tool dryPlan(Tool.Builder tool) {
        return onModels(tool)
                .description("Checks a query on the models and gives the SQL that it expands to, without running it.")
                .buildPrepared(call -> onSql(call, (planner, plan, context) -> {
                    planner.verify(plan, context);
                    return Json.object("sql", plan.sql(), "models", plan.models());
                }));
    }

    private Tool queryCube(Tool.Builder tool) {
        return onModels(tool)
                .description("Gives a cube's measures, grouped by its dimensions, as at most "
                        + target().config().limits(false).rows()
                        + " rows of JSON. Prefer it to SQL where a cube has the"
                        + " measure, as it holds the agreed definition.")
                .buildPrepared(call -> new PreparedModelQuery(
                        layer,
                        call.principal(),
                        planner -> onCube(planner, call, query -> query.plan(call.arguments())),
                        (planner, plan, context) ->
                                onCube(planner, call, query -> ToolResult.json(planner.run(plan, context)))));
    }

    private static <T> T onCube(SemanticPlanner planner, ToolCall call, Function<CubeQuery, T> action) {
        CubeQuery query = new CubeQuery(planner, Json.string(call.arguments(), "cube"));
        try {
            return action.apply(query);
        } catch (ToolException e) {
            throw query.blame(e, call.arguments());
        }
    }

    private Tool fetchContext(Tool.Builder tool) {
        return tool.description("Gives the business rules, and the models, views and cubes, that bear on a question.")
                .build((arguments, call) -> {
                    SemanticLayer.Derived now = layer.derived();
                    return now.briefing()
                            .about(
                                    Json.string(arguments, "question"),
                                    layer.descriptions(now.project()),
                                    layer.published("list_models"));
                });
    }

    private Tool recallQueries(Tool.Builder tool) {
        return tool.description(
                        "Finds earlier questions like this one, each with the SQL that answered it. The source"
                                + " is \"project\" for the team's own, and \"stored\" for an agent's, which nobody has reviewed.")
                .build((arguments, call) -> {
                    SemanticLayer.Derived now = layer.derived();
                    String scope = layer.memoryScope(now.project(), call.principal());
                    return Json.object(
                            "queries",
                            now.memory()
                                    .recall(
                                            scope,
                                            Json.string(arguments, "question"),
                                            number(arguments, "limit", RECALLED)));
                });
    }

    private Tool storeQuery(Tool.Builder tool) {
        return onModels(tool)
                .description("Remembers a question with the SQL that answered it rightly, for "
                        + (layer.treatsCallersAlike(layer.projectForOperator())
                                ? "everyone who uses this project."
                                : "callers who see the same data as you.")
                        + " It replaces a stored pair with the same question.")
                .readOnly(false)
                .idempotent(true)
                .buildPrepared(call -> onSql(call, (planner, plan, context) -> {
                    planner.verify(plan, context);
                    boolean replaced = layer.derived()
                            .memory()
                            .store(
                                    layer.memoryScope(planner.project(), call.principal()),
                                    Json.string(call.arguments(), "question"),
                                    Json.string(call.arguments(), "sql"));
                    return Json.object("stored", true, "replaced", replaced);
                }));
    }

    private Tool.Builder onModels(Tool.Builder tool) {
        return tool.timeout(target().config().deadline()).knownTables(layer::knownTables);
    }

    private PreparedCall onSql(ToolCall call, PreparedModelQuery.Action action) {
        String sql = Json.string(call.arguments(), "sql");
        return new PreparedModelQuery(layer, call.principal(), planner -> planner.plan(sql, Map.of()), action);
    }

    private static int number(Map<String, Object> arguments, String key, int otherwise) {
        return arguments.get(key) instanceof Number number ? number.intValue() : otherwise;
    }

    private String about() {
        String description = target().config().description();
        return description == null ? "" : " " + description.strip();
    }

    @Override
    public String instructions(Predicate<String> visible) {
        Map<String, String> sentences = new LinkedHashMap<>();
        sentences.put(
                "fetch_context", "For a question about the data, call {} first, and follow the rules that it gives.");
        sentences.put("recall_queries", "{} finds SQL that answered similar questions.");
        sentences.put("list_models", "{} lists and describes the models.");
        if (hasCubes) {
            sentences.put("query_cube", "Where a cube has the measure, use {}.");
        }
        sentences.put(
                "query",
                "{} takes " + target().engineName() + "'s SQL on the names of models and views, never"
                        + " of physical tables. Do not take a truncated answer for the whole.");
        if (stores) {
            sentences.put("store_query", "Once an answer is known to be right, keep it with {}.");
        }
        String text = sentences.entrySet().stream()
                .filter(sentence -> visible.test(sentence.getKey()))
                .map(sentence -> sentence.getValue().replace("{}", layer.published(sentence.getKey())))
                .collect(Collectors.joining(" "));
        return text.isEmpty() ? "" : text + about();
    }

    @Override
    public void warmUp() {
        layer.database().warmUp();
    }

    /** For the operator, once the toolset is in a gate. */
    public QueryMemory memory() {
        return layer.derived().memory();
    }

    /** Tries every definition on the database. */
    public ProjectCheck inspect() {
        return new ProjectCheck(layer.projectForOperator(), layer.database(), target());
    }

    @Override
    public List<String> check() {
        ProjectCheck check = inspect();
        if (!check.problems().isEmpty()) {
            throw new ConfigException(
                    "project", "The project does not fit the database.\n  " + String.join("\n  ", check.problems()));
        }
        return check.warnings();
    }

    @Override
    public void close() {
        layer.close();
    }
}
