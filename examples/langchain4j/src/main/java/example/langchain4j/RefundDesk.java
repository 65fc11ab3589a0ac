package example.langchain4j;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.service.AiServices;
import dev.tollgate.Budget;
import dev.tollgate.Effect;
import dev.tollgate.Rule;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.langchain4j.GateToolProvider;
import dev.tollgate.langchain4j.LangChain4jToolset;
import org.jspecify.annotations.NullMarked;

/** A LangChain4j tool behind a rule and a budget, and an agent that uses it. */
@NullMarked
public class RefundDesk {
    public interface Clerk {
        String chat(String message);
    }

    @Tool("Refunds an amount in euros.")
    String refund(int amount) {
        return "Refunded " + amount + ".";
    }

    public static GateBuilder gate() {
        return Gate.builder()
                .toolset(LangChain4jToolset.of(new RefundDesk()))
                .rule(Rule.of(Effect.DENY, "refund").when("args.amount > 100").because("Refunds stop at 100."))
                .budget("refund", Budget.of(3));
    }

    public static Clerk clerk(ChatModel model, Gate gate) {
        GateToolProvider tools = GateToolProvider.of(gate);
        return AiServices.builder(Clerk.class)
                .chatModel(model)
                .toolProvider(tools)
                .systemMessageTransformer(tools::addInstructions)
                .build();
    }
}
