package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Effect;
import dev.tollgate.Label;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class ReplayTest extends GateFixture {
    @Override
    GateBuilder store(GateBuilder builder) {
        return builder;
    }

    private List<String> replay(UnaryOperator<GateBuilder> candidate) {
        List<String> findings = new ArrayList<>();
        gate(candidate)
                .replay(
                        Instant.EPOCH,
                        finding -> findings.add(finding.get("was") + ">" + finding.getOrDefault("now", "?")));
        return findings;
    }

    @Test
    void listsWhatWouldChangeAndWhatCannotBeToldAndRunsNothing() {
        Gate past = gate(builder ->
                builder.redact("pay", "card").rule(Rule.of(Effect.DENY, "pay").when("args.amount > 100")));
        past.call(pay(5).withPrincipal(new Principal("ann", Set.of("payer"), Map.of())));
        past.call(pay(50));
        past.call(pay(500));
        past.call("pay", Map.of("amount", 1, "card", Map.of()));
        int receipts = export(past).size();
        assertThat(replay(
                        builder -> builder.rule(Rule.of(Effect.APPROVAL, "pay").when("args.amount > 10"))))
                .containsExactly("allow>allow", "allow>approval", "deny>approval", "allow>?");
        assertThat(replay(builder -> builder.roles("pay", "payer")))
                .containsExactly("allow>allow", "allow>deny", "deny>deny", "allow>?");
        assertThat(replay(builder -> builder.rule(Rule.of(Effect.DENY, "pay").when("has(principal.claims.x)"))))
                .allMatch(finding -> finding.endsWith("?"));
        assertThat(paid).hasSize(3);
        assertThat(export(past)).hasSize(receipts);
    }

    @Test
    void labelsAreWorkedOutFromTheCallsBeforeAndAClearedOneIsInDoubt() {
        UnaryOperator<GateBuilder> labelled =
                builder -> builder.label(Label.named("untrusted").onTools("echo"))
                        .rule(Rule.of(Effect.DENY, "pay").when("'untrusted' in seen"));
        Gate past = gate(builder -> builder);
        past.call(echo("x"));
        past.call(pay(1));
        past.call(by("bob", pay(1)));
        clock.advance(Duration.ofDays(1));
        past.call(pay(1));
        Gate later = gate(labelled);
        later.call(echo("x"));
        later.call(pay(1));
        later.operator().labels().clear("", "", "");
        later.call(pay(1));
        assertThat(replay(labelled))
                .containsExactly(
                        "allow>allow",
                        "allow>deny",
                        "allow>allow",
                        "allow>allow",
                        "allow>allow",
                        "deny>deny",
                        "allow>?");
    }
}
