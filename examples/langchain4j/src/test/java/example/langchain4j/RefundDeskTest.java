package example.langchain4j;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.tollgate.gate.Gate;
import org.junit.jupiter.api.Test;

class RefundDeskTest {
    /** Calls the tool with the user's words as its arguments, and repeats what comes back. */
    private static final class Parrot implements ChatModel {
        @Override
        public ChatResponse doChat(ChatRequest request) {
            ChatMessage last = request.messages().get(request.messages().size() - 1);
            AiMessage answer = last instanceof ToolExecutionResultMessage result
                    ? AiMessage.from(result.text())
                    : AiMessage.from(ToolExecutionRequest.builder().id("1").name("refund").arguments(((UserMessage) last).singleText()).build());
            return ChatResponse.builder().aiMessage(answer).build();
        }
    }

    @Test
    void agentIsRefusedALargeRefundAndRemindedAfterASmallOne() {
        try (Gate gate = RefundDesk.gate().inMemoryStore().build()) {
            RefundDesk.Clerk clerk = RefundDesk.clerk(new Parrot(), gate);
            assertTrue(clerk.chat("{\"amount\": 500}").contains("Refunds stop at 100."));
            assertEquals("Refunded 20.\n\nrefund: 1/3 calls used, 2 remaining.", clerk.chat("{\"amount\": 20}"));
        }
    }
}
