package dev.tollgate.springai;

import dev.tollgate.CallChannel;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.client.ModelArguments;
import dev.tollgate.internal.json.Json;
import dev.tollgate.springai.internal.SecuredCaller;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.execution.ToolExecutionException;

/** Sends a model's calls of one tool through the gate, for one caller and run. */
final class GateToolCallback implements ToolCallback {
    private final Gate gate;
    private final ToolDefinition definition;
    private final Principal principal;
    private final String run;
    private final SecuredCaller caller;

    GateToolCallback(Gate gate, Tool tool, Principal principal, String run, SecuredCaller caller) {
        this.gate = gate;
        this.definition = ToolDefinition.builder()
                .name(tool.name())
                .description(tool.description())
                .inputSchema(Json.write(tool.inputSchema()))
                .build();
        this.principal = principal;
        this.run = run;
        this.caller = caller;
    }

    @Override
    public ToolDefinition getToolDefinition() {
        return definition;
    }

    @Override
    public String call(String arguments) {
        return call(arguments, null);
    }

    /** A failure is thrown, for the exception processor. A refusal is not, since it tells the model what to do. */
    @Override
    public String call(String arguments, @Nullable ToolContext toolContext) {
        ToolResult result = throughGate(arguments, toolContext);
        Optional<ErrorCode> failure = result.error().filter(code -> !code.isRefusal());
        if (failure.isPresent()) {
            String message = (result.text() + "\n" + String.join("\n", result.notes())).strip();
            throw new ToolExecutionException(definition, new ToolException(failure.get(), message));
        }
        return SpringAiResults.forModel(result);
    }

    private ToolResult throughGate(String arguments, @Nullable ToolContext toolContext) {
        ToolCall call;
        try {
            call = ToolCall.of(definition.name(), ModelArguments.parse(definition.name(), arguments));
        } catch (ToolException unreadable) {
            return ToolResult.error(unreadable.code(), unreadable.getMessage());
        }
        CallChannel channel = new CallChannel().attach(caller);
        return gate.call(
                call.withPrincipal(principal).withRun(run),
                toolContext == null ? channel : channel.attach(toolContext));
    }
}
