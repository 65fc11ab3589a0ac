package dev.tollgate.semantic.internal;

import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.label.TableLineage;
import dev.tollgate.internal.secret.DataHandler;
import dev.tollgate.semantic.internal.plan.SemanticPlanner;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs a query on models, and tells labels of the physical tables behind them. */
record ModelQueryHandler(
        SemanticLayer layer,
        Function<Map<String, Object>, SemanticPlanner.Plan> planner,
        BiFunction<Map<String, Object>, ToolContext, String> runner)
        implements DataHandler, TableLineage {
    @Override
    public ToolResult handle(Map<String, Object> arguments, ToolContext call) {
        return ToolResult.json(runner.apply(arguments, call));
    }

    @Override
    public List<String> tablesBehind(Map<String, Object> arguments) {
        return layer.database().namesBehind(planner.apply(arguments).tables());
    }

    @Override
    public List<String> knownTables() {
        return Stream.concat(
                        layer.projectForOperator().relations().keySet().stream(),
                        layer.database().tableNames().stream())
                .toList();
    }
}
