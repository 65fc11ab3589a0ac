package dev.tollgate.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.exception.LlmVisibleToolExecutionException;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.tollgate.CallChannel;
import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.client.ModelArguments;
import java.util.concurrent.CompletableFuture;

/** Sends a model's calls of one tool through the gate, for one caller and run. */
final class GateToolExecutor implements ToolExecutor {
    private final Gate gate;
    private final String tool;
    private final Principal principal;
    private final String run;

    GateToolExecutor(Gate gate, String tool, Principal principal, String run) {
        this.gate = gate;
        this.tool = tool;
        this.principal = principal;
        this.run = run;
    }

    /** A failure is thrown, for the service's error handler. A refusal is not, since it tells the model what to do. */
    @Override
    public ToolExecutionResult executeWithContext(ToolExecutionRequest request, InvocationContext invocation) {
        ToolResult result = call(request, invocation);
        if (result.error().filter(code -> !code.isRefusal()).isPresent()) {
            throw new LlmVisibleToolExecutionException(LangChain4jContents.text(result));
        }
        return ToolExecutionResult.builder()
                .isError(result.isError())
                .result(result)
                .resultContents(LangChain4jContents.forModel(result))
                .build();
    }

    /** LangChain4j calls this on its executor for tools, where blocking is allowed. */
    @Override
    public CompletableFuture<ToolExecutionResult> executeAsync(
            ToolExecutionRequest request, InvocationContext invocation) {
        return CompletableFuture.completedFuture(executeWithContext(request, invocation));
    }

    @Override
    public String execute(ToolExecutionRequest request, Object memoryId) {
        InvocationContext invocation = InvocationContext.builder()
                .chatMemoryId(memoryId)
                .invocationParameters(new InvocationParameters())
                .build();
        return LangChain4jContents.text(call(request, invocation));
    }

    private ToolResult call(ToolExecutionRequest request, InvocationContext invocation) {
        ToolCall call;
        try {
            call = ToolCall.of(tool, ModelArguments.parse(tool, request.arguments()));
        } catch (ToolException unreadable) {
            return ToolResult.error(unreadable.code(), unreadable.getMessage());
        }
        return gate.call(call.withPrincipal(principal).withRun(run), new CallChannel().attach(invocation));
    }
}
