package dev.tollgate.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Makes the calls that it was given, one in each turn, and then says "done". */
final class ScriptedLangChain4jModel implements ChatModel {
    final List<ChatRequest> requests = new CopyOnWriteArrayList<>();
    final List<ToolExecutionResultMessage> results = new CopyOnWriteArrayList<>();
    private final Queue<ToolExecutionRequest> script = new ArrayDeque<>();

    ScriptedLangChain4jModel calls(String tool, String arguments) {
        script.add(ToolExecutionRequest.builder()
                .id("call" + script.size())
                .name(tool)
                .arguments(arguments.replace('\'', '"'))
                .build());
        return this;
    }

    List<String> read() {
        return results.stream().map(ToolExecutionResultMessage::text).toList();
    }

    @Override
    public ChatResponse doChat(ChatRequest request) {
        requests.add(request);
        List<ChatMessage> messages = request.messages();
        if (messages.get(messages.size() - 1) instanceof ToolExecutionResultMessage result) {
            results.add(result);
        }
        return ChatResponse.builder()
                .aiMessage(script.isEmpty() ? AiMessage.from("done") : AiMessage.from(script.remove()))
                .build();
    }

    @Override
    public CompletableFuture<ChatResponse> chatAsync(ChatRequest request) {
        return CompletableFuture.completedFuture(doChat(request));
    }
}
