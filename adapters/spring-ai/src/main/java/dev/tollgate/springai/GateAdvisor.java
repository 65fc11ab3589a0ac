package dev.tollgate.springai;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.client.RunNames;
import dev.tollgate.springai.internal.SecuredCaller;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.client.ChatClientRequest;
import org.springframework.ai.chat.client.ChatClientResponse;
import org.springframework.ai.chat.client.advisor.api.CallAdvisor;
import org.springframework.ai.chat.client.advisor.api.CallAdvisorChain;
import org.springframework.ai.chat.client.advisor.api.StreamAdvisor;
import org.springframework.ai.chat.client.advisor.api.StreamAdvisorChain;
import org.springframework.ai.chat.memory.ChatMemory;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import org.springframework.ai.tool.ToolCallback;
import reactor.core.publisher.Flux;

/**
 * Gives each request of a {@code ChatClient} the tools and instructions that its caller may see. Spring Security names
 * the caller where it is present, and the conversation id names the run. Immutable.
 */
public final class GateAdvisor implements CallAdvisor, StreamAdvisor {
    /** The key of a {@link Principal} in the advisors' parameters or the tool context. It beats Spring Security. */
    public static final String PRINCIPAL = "dev.tollgate/principal";

    /** The key of a run's name in the advisors' parameters or the tool context. It beats the conversation id. */
    public static final String RUN = "dev.tollgate/run";

    private final Gate gate;

    private GateAdvisor(Gate gate) {
        this.gate = gate;
    }

    public static GateAdvisor of(Gate gate) {
        return new GateAdvisor(gate);
    }

    @Override
    public String getName() {
        return "Tollgate";
    }

    /** Ahead of the tool loop, and of the memory advisors, which move a stream off the caller's thread. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE + 10;
    }

    @Override
    public ChatClientResponse adviseCall(ChatClientRequest request, CallAdvisorChain chain) {
        return chain.nextCall(equipped(request, SecuredCaller.onThisThread()));
    }

    @Override
    public Flux<ChatClientResponse> adviseStream(ChatClientRequest request, StreamAdvisorChain chain) {
        return ReactiveCallers.current().flatMapMany(caller -> chain.nextStream(equipped(request, caller)));
    }

    private ChatClientRequest equipped(ChatClientRequest request, SecuredCaller caller) {
        if (!(request.prompt().getOptions() instanceof ToolCallingChatOptions options)) {
            throw new IllegalStateException("This chat model takes no tools: its options are not"
                    + " ToolCallingChatOptions. Use a model that calls tools, or leave out the gate's advisor.");
        }
        Principal principal = principal(parameter(request, options, PRINCIPAL), caller);
        Object named = parameter(request, options, RUN);
        String run = RunNames.forConversation(
                named == null ? parameter(request, options, ChatMemory.CONVERSATION_ID) : named);
        List<ToolCallback> callbacks = new ArrayList<>(requireNonNullElse(options.getToolCallbacks(), List.of()));
        for (Tool tool : gate.tools(principal)) {
            callbacks.add(new GateToolCallback(gate, tool, principal, run, caller));
        }
        // Of two tools with one name Spring AI calls the first, which would be the one outside the gate.
        ToolCallingChatOptions.validateToolCallbacks(callbacks);
        Prompt prompt = new Prompt(
                request.prompt().getInstructions(),
                options.mutate().toolCallbacks(callbacks).build());
        return request.mutate()
                .prompt(instructed(prompt, gate.instructions(principal)))
                .build();
    }

    private static Prompt instructed(Prompt prompt, String instructions) {
        if (instructions.isEmpty()) {
            return prompt;
        }
        return prompt.augmentSystemMessage(system -> {
            String own = requireNonNullElse(system.getText(), "");
            return system.mutate()
                    .text(own.isEmpty() ? instructions : own + "\n\n" + instructions)
                    .build();
        });
    }

    private static Principal principal(@Nullable Object given, SecuredCaller caller) {
        if (given == null) {
            return caller.principal();
        }
        if (given instanceof Principal principal) {
            return principal;
        }
        throw new IllegalArgumentException("The parameter " + PRINCIPAL + " is a "
                + given.getClass().getName() + ". Give a dev.tollgate.Principal, such as Principal.named(\"ann\").");
    }

    private static @Nullable Object parameter(ChatClientRequest request, ToolCallingChatOptions options, String key) {
        Object advised = request.context().get(key);
        Map<String, Object> toolContext = options.getToolContext();
        return advised != null || toolContext == null ? advised : toolContext.get(key);
    }
}
