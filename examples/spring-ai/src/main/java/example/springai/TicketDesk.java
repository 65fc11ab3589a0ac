package example.springai;

import dev.tollgate.Budget;
import dev.tollgate.Effect;
import dev.tollgate.Rule;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.springai.GateAdvisor;
import dev.tollgate.springai.SpringAiToolset;
import org.jspecify.annotations.NullMarked;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.tool.annotation.Tool;

/** A Spring AI tool behind a rule and a budget, and a client that uses it. */
@NullMarked
public class TicketDesk {
    @Tool(description = "Books seats for tonight.")
    String book(int seats) {
        return "Booked " + seats + ".";
    }

    public static GateBuilder gate() {
        return Gate.builder()
                .toolset(SpringAiToolset.of(new TicketDesk()))
                .rule(Rule.of(Effect.DENY, "book").when("args.seats > 6").because("Bookings stop at 6 seats."))
                .budget("book", Budget.of(3));
    }

    public static ChatClient client(ChatModel model, Gate gate) {
        return ChatClient.builder(model).defaultAdvisors(GateAdvisor.of(gate)).build();
    }
}
