package dev.tollgate.internal.engine;

import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Offers {@code verify_action}, with which an agent learns a verdict before it acts. */
final class VerifyActionTool implements Toolset {
    private final Function<ToolCall, Map<String, Object>> judge;

    VerifyActionTool(Function<ToolCall, Map<String, Object>> judge) {
        this.judge = judge;
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return List.of(Tool.builder("verify_action")
                .description(
                        "Says whether a call would be allowed, need a person's approval or be denied. It runs nothing, and draws on no budget of that tool.")
                .argument("tool", "string", "The name of the tool.")
                .optionalArgument("arguments", "object", "The arguments that you would send.")
                .readOnly(true)
                .build((arguments, caller) -> judge.apply(
                        ToolCall.of(Json.string(arguments, "tool"), Json.asObject(arguments.get("arguments")))
                                .withPrincipal(caller.principal())
                                .withRun(caller.run()))));
    }
}
