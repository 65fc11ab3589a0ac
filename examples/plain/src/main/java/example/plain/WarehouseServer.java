package example.plain;

import dev.tollgate.Budget;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.Rule;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.hook.HookToolset;
import dev.tollgate.server.TollgateServer;
import java.util.Optional;
import org.jspecify.annotations.NullMarked;

/** Serves the warehouse over HTTP. */
@NullMarked
public final class WarehouseServer {
    private WarehouseServer() {}

    static GateBuilder gate() {
        return Gate.builder()
                .toolset(HookToolset.builder(new Warehouse()).method("stock", HookToolset.MethodOptions::readOnly).method("ship").build())
                .rule(Rule.of(Effect.DENY, "ship").when("args.count < 1").because("Ship at least one."))
                .rule(Rule.of(Effect.APPROVAL, "ship").when("args.count > 10"))
                // Tea is cheap. Anything else is left to a person.
                .approvalHandler((call, reason) -> "tea".equals(call.arguments().get("item")) ? Optional.of(new Decision.Approve("tea rule")) : Optional.empty())
                .budget("ship", Budget.of(5));
    }

    public static void main(String[] args) {
        System.out.println("Serving " + TollgateServer.http(gate().build()).start().endpoint());
    }
}
