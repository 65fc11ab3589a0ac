package dev.tollgate.langchain4j;

import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.service.tool.ToolProvider;
import dev.langchain4j.service.tool.ToolProviderRequest;
import dev.langchain4j.service.tool.ToolProviderResult;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.client.RunNames;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives an AI service the tools that its caller may see. The memory id names the run. Immutable. */
public final class GateToolProvider implements ToolProvider {
    /** The key of a {@link Principal} in {@link InvocationParameters}. It beats {@link #withPrincipal}. */
    public static final String PRINCIPAL = "dev.tollgate/principal";

    /** The key of a run's name in {@link InvocationParameters}. It beats the memory id. */
    public static final String RUN = "dev.tollgate/run";

    private final Gate gate;
    private final Function<InvocationContext, Principal> principals;

    private GateToolProvider(Gate gate, Function<InvocationContext, Principal> principals) {
        this.gate = gate;
        this.principals = principals;
    }

    /** Calls as the local principal, unless an invocation names another. */
    public static GateToolProvider of(Gate gate) {
        return new GateToolProvider(gate, invocation -> Principal.LOCAL);
    }

    /** A copy that asks the function who is calling, when an invocation starts. */
    public GateToolProvider withPrincipal(Function<InvocationContext, Principal> principals) {
        return new GateToolProvider(gate, principals);
    }

    /** For {@code systemMessageTransformer}, which unlike a system message is not read as a template. */
    public @Nullable String addInstructions(@Nullable String systemMessage, InvocationContext invocation) {
        String instructions = gate.instructions(principal(invocation));
        if (instructions.isEmpty()) {
            return systemMessage;
        }
        return systemMessage == null ? instructions : systemMessage + "\n\n" + instructions;
    }

    @Override
    public ToolProviderResult provideTools(ToolProviderRequest request) {
        InvocationContext invocation = request.invocationContext();
        Principal principal = principal(invocation);
        Object named = parameter(invocation, RUN);
        String run = RunNames.forConversation(named == null ? invocation.chatMemoryId() : named);
        ToolProviderResult.Builder tools = ToolProviderResult.builder();
        for (Tool tool : gate.tools(principal)) {
            tools.add(LangChain4jSchemas.specification(tool), new GateToolExecutor(gate, tool.name(), principal, run));
        }
        return tools.build();
    }

    private Principal principal(InvocationContext invocation) {
        Object given = parameter(invocation, PRINCIPAL);
        if (given == null) {
            return principals.apply(invocation);
        }
        if (given instanceof Principal principal) {
            return principal;
        }
        throw new IllegalArgumentException("The invocation parameter " + PRINCIPAL + " is a "
                + given.getClass().getName() + ". Give a dev.tollgate.Principal, such as Principal.named(\"ann\").");
    }

    private static @Nullable Object parameter(InvocationContext invocation, String key) {
        InvocationParameters parameters = invocation.invocationParameters();
        return parameters == null ? null : parameters.get(key);
    }
}
