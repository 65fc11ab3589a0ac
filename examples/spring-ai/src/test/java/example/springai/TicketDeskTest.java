package example.springai;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tollgate.gate.Gate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.ChatOptions;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import reactor.core.publisher.Flux;

class TicketDeskTest {
    /** Calls the tool with the user's words as its arguments, and repeats what comes back. */
    private static final class Parrot implements ChatModel {
        @Override
        public ChatResponse call(Prompt prompt) {
            Message last = prompt.getInstructions().get(prompt.getInstructions().size() - 1);
            AssistantMessage answer = last instanceof ToolResponseMessage results
                    ? new AssistantMessage(results.getResponses().get(0).responseData())
                    : AssistantMessage.builder().toolCalls(List.of(new AssistantMessage.ToolCall("1", "function", "book", last.getText()))).build();
            return new ChatResponse(List.of(new Generation(answer)));
        }

        @Override
        public Flux<ChatResponse> stream(Prompt prompt) {
            return Flux.just(call(prompt));
        }

        @Override
        public ChatOptions getOptions() {
            return ToolCallingChatOptions.builder().build();
        }
    }

    @Test
    void agentIsRefusedALargeBookingAndRemindedAfterASmallOne() {
        try (Gate gate = TicketDesk.gate().inMemoryStore().build()) {
            ChatClient client = TicketDesk.client(new Parrot(), gate);
            assertTrue(client.prompt("{\"seats\": 40}").call().content().contains("Bookings stop at 6 seats."));
            assertEquals("{\"result\":\"Booked 2.\",\"notes\":[\"book: 1/3 calls used, 2 remaining.\"]}",
                    client.prompt("{\"seats\": 2}").stream().content().blockLast());
        }
    }
}
