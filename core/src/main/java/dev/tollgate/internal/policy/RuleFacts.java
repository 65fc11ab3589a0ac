package dev.tollgate.internal.policy;

import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.argument.ArgumentCoercion;
import dev.tollgate.internal.call.Preparation;
import dev.tollgate.internal.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What conditions can see of one call. Each variable is worked out only if a condition reads it. Not thread-safe. */
public final class RuleFacts {
    private final Preparation preparation;
    private final ToolCall call;
    private final Tool tool;
    private final @Nullable ToolResult result;
    private final @Nullable List<String> seen;
    private final Map<String, Object> known = new HashMap<>();
    private @Nullable ToolException refusal;

    public RuleFacts(Preparation preparation, @Nullable ToolResult result) {
        this(preparation, result, null);
    }

    RuleFacts(Preparation preparation, @Nullable ToolResult result, @Nullable List<String> seen) {
        this.preparation = preparation;
        this.tool = preparation.tool();
        this.call = ArgumentCoercion.forRules(tool, preparation.call());
        this.result = result;
        this.seen = seen;
    }

    /** With the defaults that a tool which passes its arguments on does not get. */
    public ToolCall call() {
        return call;
    }

    /** The request that the HTTP verifier gets. */
    Map<String, Object> asJson() {
        return Json.object(
                "tool",
                call.tool(),
                "args",
                call.arguments(),
                "principal",
                principal(),
                "run",
                call.run(),
                "tables",
                tables(),
                "sources",
                sources(),
                "writes",
                writes(),
                "seen",
                seen);
    }

    Optional<Object> variable(String name) {
        return Optional.ofNullable(known.computeIfAbsent(name, this::workOut));
    }

    /** CEL wraps what a variable throws, but the model should read the toolset's own words about its SQL. */
    void rethrowRefusal() {
        if (refusal != null) {
            throw refusal;
        }
    }

    private @Nullable Object workOut(String name) {
        return switch (name) {
            case "tool" -> call.tool();
            case "args" -> CelValues.of(call.arguments(), tool.inputSchema());
            case "principal" -> CelValues.of(principal(), Map.of());
            case "run" -> call.run();
            case "tables" -> tables();
            case "sources" -> sources();
            case "writes" -> writes();
            case "seen" -> seen;
            case "result" ->
                result == null
                        ? null
                        : CelValues.of(result.value(), tool.outputSchema().orElse(Map.of()));
            default -> null;
        };
    }

    private Map<String, Object> principal() {
        Principal principal = call.principal();
        return Json.object(
                "name", principal.name(), "roles", new TreeSet<>(principal.roles()), "claims", principal.claims());
    }

    private List<String> tables() {
        return askTheTool(preparation::tables);
    }

    private List<String> sources() {
        return askTheTool(preparation::sources);
    }

    private boolean writes() {
        return askTheTool(preparation::writes);
    }

    private <T> T askTheTool(Supplier<T> question) {
        try {
            return question.get();
        } catch (ToolException e) {
            refusal = e;
            throw e;
        }
    }
}
