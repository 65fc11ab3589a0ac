package dev.tollgate.springai;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.ChatOptions;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.definition.ToolDefinition;
import reactor.core.publisher.Flux;

/** Makes the calls that it was given, one in each turn, and then says "done". */
final class ScriptedSpringAiModel implements ChatModel {
    final List<Prompt> prompts = new CopyOnWriteArrayList<>();
    final List<String> read = new CopyOnWriteArrayList<>();
    private final Queue<AssistantMessage.ToolCall> script = new ArrayDeque<>();

    ScriptedSpringAiModel calls(String tool, String arguments) {
        script.add(
                new AssistantMessage.ToolCall("call" + script.size(), "function", tool, arguments.replace('\'', '"')));
        return this;
    }

    List<ToolDefinition> toolsInTurn(int turn) {
        return ((ToolCallingChatOptions) prompts.get(turn).getOptions())
                .getToolCallbacks().stream()
                        .map(ToolCallback::getToolDefinition)
                        .toList();
    }

    @Override
    public ChatOptions getOptions() {
        return ToolCallingChatOptions.builder().build();
    }

    @Override
    public ChatResponse call(Prompt prompt) {
        prompts.add(prompt);
        List<Message> messages = prompt.getInstructions();
        if (messages.get(messages.size() - 1) instanceof ToolResponseMessage results) {
            results.getResponses().forEach(result -> read.add(result.responseData()));
        }
        AssistantMessage answer = script.isEmpty()
                ? new AssistantMessage("done")
                : AssistantMessage.builder()
                        .content("")
                        .toolCalls(List.of(script.remove()))
                        .build();
        return new ChatResponse(List.of(new Generation(answer)));
    }

    @Override
    public Flux<ChatResponse> stream(Prompt prompt) {
        return Flux.defer(() -> Flux.just(call(prompt)));
    }
}
