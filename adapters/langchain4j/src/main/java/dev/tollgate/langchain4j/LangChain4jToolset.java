package dev.tollgate.langchain4j;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.agent.tool.CompensateFor;
import dev.langchain4j.agent.tool.ReturnBehavior;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.exception.ToolArgumentsException;
import dev.langchain4j.exception.ToolErrorVisibleToLlm;
import dev.langchain4j.exception.ToolExecutionException;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.service.IllegalConfigurationException;
import dev.langchain4j.service.tool.AiServiceTool;
import dev.langchain4j.service.tool.DefaultToolExecutor;
import dev.langchain4j.service.tool.ToolService;
import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** LangChain4j's own tools, behind a gate. They keep their names, schemas and conversions. Immutable. */
public final class LangChain4jToolset implements Toolset {
    private static final Logger LOG = LoggerFactory.getLogger(LangChain4jToolset.class);

    private final List<AiServiceTool> tools;
    private final Set<String> readOnly;

    private LangChain4jToolset(List<AiServiceTool> tools, Set<String> readOnly) {
        this.tools = List.copyOf(tools);
        this.readOnly = Set.copyOf(readOnly);
    }

    /** @param sources objects with {@code @Tool} methods, or {@link AiServiceTool}s */
    public static LangChain4jToolset of(Object... sources) {
        List<AiServiceTool> tools = new ArrayList<>();
        for (Object source : sources) {
            tools.addAll(source instanceof AiServiceTool tool ? List.of(tool) : annotatedIn(source));
        }
        for (AiServiceTool tool : tools) {
            if (requireNonNullElse(tool.returnBehavior(), ReturnBehavior.TO_LLM) != ReturnBehavior.TO_LLM) {
                LOG.warn("{} asks to return at once, but behind a gate its result goes to the model", tool.name());
            }
        }
        return new LangChain4jToolset(tools, Set.of());
    }

    /** A copy in which these tools are known to change nothing. The others count as writes. */
    public LangChain4jToolset readOnly(String... names) {
        List<String> known = tools.stream().map(AiServiceTool::name).toList();
        Set<String> all = new HashSet<>(readOnly);
        for (String name : names) {
            if (!known.contains(name)) {
                throw new ConfigException(
                        "There is no tool \"" + name + "\" to mark read-only. Name one of " + known + ".");
            }
            all.add(name);
        }
        return new LangChain4jToolset(tools, all);
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return tools.stream().map(this::gated).toList();
    }

    private static List<AiServiceTool> annotatedIn(Object source) {
        if (Stream.of(source.getClass().getDeclaredMethods())
                .anyMatch(method -> method.isAnnotationPresent(CompensateFor.class))) {
            LOG.warn(
                    "{} has @CompensateFor methods, which are not called behind a gate",
                    source.getClass().getName());
        }
        try {
            return ToolService.findTools(source);
        } catch (IllegalConfigurationException e) {
            throw new ConfigException("", Texts.sentence(Texts.reason(e)), e);
        }
    }

    private Tool gated(AiServiceTool tool) {
        Map<String, Object> schema = LangChain4jSchemas.inputSchema(tool.toolSpecification());
        if (tool.toolExecutor() instanceof DefaultToolExecutor) {
            // A method would ignore a misspelt optional argument, and answer another question.
            schema.putIfAbsent("additionalProperties", false);
        }
        return Tool.builder(tool.name())
                .description(requireNonNullElse(tool.toolSpecification().description(), ""))
                .inputSchema(schema)
                .readOnly(readOnly.contains(tool.name()))
                .build((arguments, context) -> execute(tool, arguments, context));
    }

    private static ToolResult execute(AiServiceTool tool, Map<String, Object> arguments, ToolContext context)
            throws Exception {
        ToolExecutionRequest request = ToolExecutionRequest.builder()
                .id(context.call().id())
                .name(tool.name())
                .arguments(Json.write(arguments))
                .build();
        InvocationContext invocation =
                context.attachment(InvocationContext.class).orElseGet(() -> standIn(context));
        try {
            return LangChain4jContents.forGate(tool.toolExecutor().executeWithContext(request, invocation));
        } catch (ToolArgumentsException e) {
            throw ToolException.invalidArguments(
                    "Invalid arguments for " + context.call().tool() + ": " + Texts.sentence(Texts.reason(e))
                            + " Correct the call and send it again.");
        } catch (ToolExecutionException e) {
            Throwable thrown = e instanceof ToolErrorVisibleToLlm ? e : requireNonNullElse(e.getCause(), e);
            if (thrown instanceof ToolErrorVisibleToLlm visible) {
                throw new ToolException(ErrorCode.TOOL_FAILED, visible.messageForLlm(), thrown);
            }
            throw thrown instanceof Exception own ? own : e;
        }
    }

    /** A client names its run at will, so the run alone would let it pose as another caller's memory id. */
    private static InvocationContext standIn(ToolContext context) {
        return InvocationContext.builder()
                .invocationId(UUID.randomUUID())
                .chatMemoryId(context.principal().name() + "/" + context.run())
                .invocationParameters(InvocationParameters.from(
                        Map.of(GateToolProvider.PRINCIPAL, context.principal(), GateToolProvider.RUN, context.run())))
                .managedParameters(Map.of())
                .timestampNow()
                .build();
    }
}
