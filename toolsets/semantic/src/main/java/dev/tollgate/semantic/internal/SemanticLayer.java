package dev.tollgate.semantic.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.toolset.CallerDigest;
import dev.tollgate.internal.toolset.PasswordSink;
import dev.tollgate.semantic.internal.context.Briefing;
import dev.tollgate.semantic.internal.context.Descriptions;
import dev.tollgate.semantic.internal.context.QueryMemory;
import dev.tollgate.semantic.internal.plan.CallerProperties;
import dev.tollgate.semantic.internal.plan.SemanticPlanner;
import dev.tollgate.semantic.internal.project.LiveProject;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.semantic.internal.project.ProjectException;
import dev.tollgate.semantic.internal.project.WrenProfiles;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.config.SqlConfig;
import dev.tollgate.sql.internal.connect.DatabaseAddresses;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.guard.caller.CallerValue;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A project on a database, and what is derived from the project as it is now. Thread-safe. */
final class SemanticLayer implements AutoCloseable {
    final DatabaseTarget target;

    private final LiveProject live;
    private final Map<String, CallerValue> properties = new HashMap<>();
    private volatile @Nullable ToolsetContext context;
    private @Nullable Database database;
    private @Nullable Derived derived;
    private String reported = "";
    private boolean closed;

    record Derived(Project project, Briefing briefing, QueryMemory memory) {}

    SemanticLayer(SemanticConfig config, Path directory, Map<String, String> environment) {
        this.live = new LiveProject(config.project());
        this.target = config.sql().url() == null
                ? fromProfile(config, directory, environment)
                : DatabaseTarget.of(config.sql(), directory);
        requireNonNullElse(config.sessionProperties(), Map.<String, Object>of())
                .forEach((name, form) ->
                        properties.put(Project.key(name), CallerValue.of("session_properties." + name, form)));
    }

    SemanticLayer(DatabaseTarget target, Path project) {
        this.target = target;
        this.live = new LiveProject(project);
    }

    private DatabaseTarget fromProfile(SemanticConfig config, Path directory, Map<String, String> environment) {
        WrenProfiles.Connection found = new WrenProfiles(environment, directory, config.project())
                .connection(requireNonNullElse(
                        config.profile(), projectForOperator().profile()));
        SqlConfig sql = config.sql();
        return DatabaseTarget.of(
                sql,
                DatabaseAddresses.parse(
                        found.url(),
                        sql.user() == null ? found.user() : sql.user(),
                        sql.password() == null ? found.password() : sql.password(),
                        directory));
    }

    void attach(ToolsetContext gate) {
        PasswordSink.hide(gate, target.address().secrets());
        context = gate;
    }

    String published(String tool) {
        ToolsetContext gate = context;
        return gate == null ? tool : gate.publishedName(tool);
    }

    /** @throws ConfigException with the whole problem, for the operator */
    Project projectForOperator() {
        try {
            return live.current();
        } catch (ProjectException e) {
            throw new ConfigException("project", Texts.reason(e), e);
        }
    }

    Project project() {
        try {
            return live.current();
        } catch (ProjectException e) {
            report(Texts.reason(e));
            throw new ToolException(
                    ErrorCode.UNAVAILABLE,
                    "The project is at fault, not the call: an edit broke it at " + e.place() + ", and nothing is"
                            + " answered until that is mended. Ask the operator to run \"tollgate semantic check\".");
        }
    }

    private synchronized void report(String problem) {
        if (!problem.equals(reported)) {
            reported = problem;
            LoggerFactory.getLogger(SemanticLayer.class).warn("{}", problem);
        }
    }

    /** @param caller null to find what a statement reads, whoever sends it */
    SemanticPlanner planner(Project project, @Nullable Principal caller) {
        return new SemanticPlanner(
                project, database(), published("list_models"), new CallerProperties(caller, properties));
    }

    /** The database's values for the caller, and its session properties. */
    Map<String, Object> callerValues(Principal caller) {
        try {
            return callerValues(live.current(), caller);
        } catch (ProjectException e) {
            // Which properties count is unknown, so this must match nothing that was given before.
            return Map.of("project", "unreadable");
        }
    }

    private Map<String, Object> callerValues(Project project, Principal caller) {
        Map<String, Object> values = new LinkedHashMap<>(target.callerRules().valuesOf(caller));
        Map<String, Object> session = new CallerProperties(caller, properties).values(project.sessionProperties());
        if (!session.isEmpty()) {
            values.put("session_properties", session);
        }
        return values;
    }

    boolean treatsCallersAlike(Project project) {
        return target.callerRules().isEmpty() && project.sessionProperties().isEmpty();
    }

    /** Whose stored queries a caller has. One that no filter binds has its own too, as it may ask about any tenant. */
    String memoryScope(Project project, Principal caller) {
        return treatsCallersAlike(project)
                ? QueryMemory.SHARED
                : CallerDigest.of(Map.of("values", callerValues(project, caller)));
    }

    /** The models that a plan reads, and the physical tables behind them. */
    List<String> sourcesOf(SemanticPlanner.Plan plan) {
        return Stream.concat(plan.models().stream(), plan.sources().stream())
                .distinct()
                .toList();
    }

    /** The models and views with their sources. The physical tables have none, as no call can name them. */
    Map<String, List<String>> knownTables() {
        Project project = projectForOperator();
        SemanticPlanner planner = planner(project, null);
        Map<String, List<String>> known = new LinkedHashMap<>();
        database().tableNames().forEach(name -> known.put(name, List.of(name)));
        project.relations().forEach((name, relation) -> {
            try {
                SemanticPlanner.Plan plan =
                        planner.plan("SELECT * FROM " + planner.dialect().spell(relation.name()), Map.of());
                // A model that another reads is among that one's tables already, so it is no way round a rule.
                known.put(
                        name,
                        Stream.concat(Stream.of(name), plan.sources().stream()).toList());
            } catch (ToolException brokenDefinition) {
                // The toolset's own check reports it.
                known.put(name, List.of(name));
            }
        });
        return known;
    }

    @SuppressWarnings("ReferenceEquality") // Each reading of the files makes a new project.
    synchronized Derived derived() {
        Project project = project();
        if (derived == null || derived.project != project) {
            derived = new Derived(project, new Briefing(project), new QueryMemory(project, requireNonNull(context)));
        }
        return derived;
    }

    /** Needs no connection, so that the models can be read while the database is down. */
    Descriptions descriptions(Project project) {
        SqlDialect dialect = target.usualDialect()
                .orElseGet(() -> database().access().catalog().dialect());
        return new Descriptions(project, dialect::spell);
    }

    synchronized Database database() {
        if (closed) {
            throw new ToolException(ErrorCode.UNAVAILABLE, "The database was closed.");
        }
        if (database == null) {
            database = new Database(target, published("list_models"));
        }
        return database;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (database != null) {
            database.close();
        }
    }
}
