package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.Effect;
import dev.tollgate.Rule;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code policy} section. */
record PolicyConfig(
        @Description("The verdict where no rule matches. Default: allow.") @Nullable
        Default default_,

        @Description("deny beats approval, which beats allow, in any order.") @Nullable
        List<RuleConfig> rules,

        @Description("Tools that no rule and no verifier judges.") @Nullable
        List<String> skip,

        @Description("An HTTP service that is asked about each call too.") @Nullable
        Verifier verifier,

        @Description("Publishes the verify_action tool.") @Nullable
        Boolean verifyAction) {
    enum Default {
        ALLOW,
        DENY
    }

    enum Kind {
        ALLOW,
        APPROVAL,
        DENY
    }

    enum Approver {
        CLIENT,
        OPERATOR
    }

    record RuleConfig(
            @Description("What receipts call the rule. Default: its position.") @Nullable
            String name,

            @Description("Published names or globs. Default: every tool.") @Nullable
            List<String> tools,

            @Description("A CEL expression on tool, args, principal, run, tables, sources and writes. Default: always.")
            @Nullable
            String when,

            Kind effect,

            @Description("With the effect approval: operator keeps the client's user from deciding.") @Nullable
            Approver approver,

            @Description("What the model and the approver are told.") @Nullable
            String reason) {
        RuleConfig {
            ConfigBounds.notEmpty("tools", tools, "match every tool");
            if (approver != null && effect != Kind.APPROVAL) {
                throw new ConfigException("approver", "\"approver\" goes with the effect approval.");
            }
        }

        Rule toRule() {
            Rule rule = Rule.of(
                            approver == Approver.OPERATOR ? Effect.OPERATOR_APPROVAL : Effect.valueOf(effect.name()),
                            requireNonNullElse(tools, List.<String>of()).toArray(String[]::new))
                    .named(requireNonNullElse(name, ""))
                    .because(requireNonNullElse(reason, ""));
            return when == null ? rule : rule.when(when);
        }
    }

    record Verifier(
            @Shorthand String url,
            @Description("Default: 5s.") @Nullable Duration timeout,

            @Description("Denies a call on which the verifier gives no verdict. Default: true.") @Nullable
            Boolean failClosed,

            @Nullable Map<String, String> headers) {
        Verifier {
            ConfigBounds.positive("timeout", timeout);
        }

        void applyTo(GateBuilder gate) {
            try {
                gate.verifier(
                        new URI(url),
                        requireNonNullElse(timeout, Duration.ofSeconds(5)),
                        !Boolean.FALSE.equals(failClosed),
                        requireNonNullElse(headers, Map.of()));
            } catch (URISyntaxException e) {
                throw new ConfigException("url", "This is not a URL: " + e.getReason() + ".");
            }
        }
    }

    void applyTo(GateBuilder gate) {
        if (default_ == Default.DENY) {
            gate.denyByDefault();
        }
        if (Boolean.TRUE.equals(verifyAction)) {
            gate.verifyActionTool();
        }
        ConfigBounds.ifSet(skip, tools -> tools.forEach(gate::skipPolicy));
        ConfigBounds.ifSet(verifier, service -> ConfigSections.apply("verifier", () -> service.applyTo(gate)));
        List<RuleConfig> all = requireNonNullElse(rules, List.of());
        for (int i = 0; i < all.size(); i++) {
            gate.rule(ConfigSections.read("rules." + i, all.get(i)::toRule));
        }
    }
}
