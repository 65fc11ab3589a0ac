package dev.tollgate.semantic.internal;

import dev.tollgate.PreparedCall;
import dev.tollgate.Principal;
import dev.tollgate.ToolContext;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.semantic.internal.plan.SemanticPlanner;
import dev.tollgate.semantic.internal.plan.SemanticPlanner.Plan;
import dev.tollgate.semantic.internal.project.Project;
import java.util.List;
import java.util.function.Function;

/** A query on one reading of the project. Its tables are the models, and its sources also the physical tables. */
final class PreparedModelQuery implements PreparedCall {
    /** What a tool does with the plan. */
    @FunctionalInterface
    interface Action {
        Object apply(SemanticPlanner planner, Plan plan, ToolContext context);
    }

    private final SemanticLayer layer;
    private final SemanticPlanner planner;
    private final Lazy<Plan> own;
    private final Lazy<Plan> forRules;
    private final Action action;

    PreparedModelQuery(SemanticLayer layer, Principal caller, Function<SemanticPlanner, Plan> plan, Action action) {
        Project project = layer.project();
        this.layer = layer;
        this.action = action;
        this.planner = layer.planner(project, caller);
        this.own = new Lazy<>(() -> plan.apply(planner));
        // Access controls change a caller's plan. Rules see all that the query could read, whoever sends it.
        this.forRules = project.sessionProperties().isEmpty()
                ? own
                : new Lazy<>(() -> plan.apply(layer.planner(project, null)));
    }

    @Override
    public Object run(ToolContext context) {
        return action.apply(planner, own.get(), context);
    }

    @Override
    public List<String> tables() {
        return forRules.get().models();
    }

    @Override
    public List<String> sources() {
        return layer.sourcesOf(forRules.get());
    }
}
