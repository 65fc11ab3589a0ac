package dev.tollgate.springai;

import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.springai.internal.SecuredCaller;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.LoggerFactory;
import org.springframework.ai.support.ToolCallbacks;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.ToolCallbackProvider;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.execution.ToolExecutionException;

/** Spring AI's own tools, behind a gate. They keep their names, schemas and conversions. Immutable. */
public final class SpringAiToolset implements Toolset {
    private final List<ToolCallback> callbacks;
    private final Set<String> readOnly;

    private SpringAiToolset(List<ToolCallback> callbacks, Set<String> readOnly) {
        this.callbacks = List.copyOf(callbacks);
        this.readOnly = Set.copyOf(readOnly);
    }

    /** @param sources objects with {@code @Tool} methods, {@link ToolCallback}s, or providers, which are asked once */
    public static SpringAiToolset of(Object... sources) {
        List<ToolCallback> callbacks = new ArrayList<>();
        for (Object source : sources) {
            callbacks.addAll(callbacksOf(source));
        }
        for (ToolCallback callback : callbacks) {
            if (callback.getToolMetadata().returnDirect()) {
                LoggerFactory.getLogger(SpringAiToolset.class)
                        .warn(
                                "{} asks for returnDirect, but behind a gate its result goes to the model",
                                callback.getToolDefinition().name());
            }
        }
        return new SpringAiToolset(callbacks, Set.of());
    }

    /** A copy in which these tools are known to change nothing. The others count as writes. */
    public SpringAiToolset readOnly(String... names) {
        List<String> known = callbacks.stream()
                .map(callback -> callback.getToolDefinition().name())
                .toList();
        Set<String> all = new HashSet<>(readOnly);
        for (String name : names) {
            if (!known.contains(name)) {
                throw new ConfigException(
                        "There is no tool \"" + name + "\" to mark read-only. Name one of " + known + ".");
            }
            all.add(name);
        }
        return new SpringAiToolset(callbacks, all);
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return callbacks.stream().map(this::gated).toList();
    }

    private static List<ToolCallback> callbacksOf(Object source) {
        if (source instanceof ToolCallback callback) {
            return List.of(callback);
        }
        if (source instanceof ToolCallbackProvider provider) {
            return List.of(provider.getToolCallbacks());
        }
        try {
            return List.of(ToolCallbacks.from(source));
        } catch (IllegalStateException | IllegalArgumentException e) {
            throw new ConfigException("", Texts.sentence(Texts.reason(e)), e);
        }
    }

    private Tool gated(ToolCallback callback) {
        ToolDefinition definition = callback.getToolDefinition();
        return Tool.builder(definition.name())
                .description(definition.description())
                .inputSchema(Json.parseObject(definition.inputSchema()))
                .readOnly(readOnly.contains(definition.name()))
                .build((arguments, context) -> execute(callback, arguments, context));
    }

    private static ToolResult execute(ToolCallback callback, Map<String, Object> arguments, ToolContext context)
            throws Exception {
        Map<String, Object> entries = new HashMap<>();
        context.attachment(org.springframework.ai.chat.model.ToolContext.class)
                .ifPresent(own -> entries.putAll(own.getContext()));
        entries.put(GateAdvisor.PRINCIPAL, context.principal());
        entries.put(GateAdvisor.RUN, context.run());
        SecuredCaller caller = context.attachment(SecuredCaller.class).orElseGet(SecuredCaller::nobody);
        try {
            return caller.perform(() -> SpringAiResults.forGate(
                    callback.call(Json.write(arguments), new org.springframework.ai.chat.model.ToolContext(entries))));
        } catch (ToolExecutionException e) {
            throw e.getCause() instanceof Exception own ? own : e;
        }
    }
}
