package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.Effect;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry under {@code tools}. */
record ToolConfig(
        @Description("Replaces what the model is told of the tool.") @Nullable
        String description,

        @Description("false hides the tool from every caller.") @Nullable
        Boolean enabled,

        @Nullable BudgetConfig budget,

        @Description("true asks the client's user where it can; operator asks only an operator.") @Nullable
        Approval approval,

        @Nullable RecoveryConfig onError,

        @Description("Heads each result with a tag that the agent can cite.") @Nullable
        Boolean cite,

        @Description("Declares that repeating a call changes nothing more, which allows retries.") @Nullable
        Boolean idempotent,

        @Description("Sends the answer as structuredContent too.") @Nullable
        Boolean structuredContent,

        @Nullable Duration timeout,
        @Nullable ByteSize maxResult,

        @Description("Only callers with one of these roles or scopes see and call the tool.") @Nullable
        List<String> roles,

        @Description("Argument names, at any depth, whose values no receipt keeps.") @Nullable
        List<String> redact,

        @Description("Conditions that a result must meet, or be withheld.") @Nullable
        List<Condition> ensure) {
    enum Approval {
        FALSE(Effect.ALLOW),
        TRUE(Effect.APPROVAL),
        OPERATOR(Effect.OPERATOR_APPROVAL);

        final Effect effect;

        Approval(Effect effect) {
            this.effect = effect;
        }
    }

    record Condition(
            @Description("A CEL expression on result and the call.") @Shorthand
            String that,

            @Description("What the model is told.") @Nullable
            String reason) {
        Condition {
            if (that.isBlank()) {
                throw new ConfigException("that", "A condition cannot be empty.");
            }
        }
    }

    ToolConfig {
        ConfigBounds.positive("timeout", timeout);
        ConfigBounds.notEmpty("roles", roles, "show the tool to every caller");
    }

    void applyTo(GateBuilder gate, String tools) {
        // Even an entry that sets nothing must name a tool.
        gate.redact(tools, requireNonNullElse(redact, List.<String>of()).toArray(String[]::new));
        if (budget != null) {
            String pool = budget.pool();
            if (pool == null) {
                gate.budget(tools, ConfigSections.read("budget", budget::toOwnBudget));
            } else if (Boolean.TRUE.equals(budget.exempt())) {
                gate.exempt(pool, tools);
            } else {
                gate.drawOnAtCost(pool, requireNonNullElse(budget.cost(), ""), tools);
            }
        }
        ConfigBounds.ifSet(approval, value -> gate.approval(tools, value.effect));
        ConfigBounds.ifSet(onError, value -> gate.onError(tools, ConfigSections.read("on_error", value::toRecovery)));
        ConfigBounds.ifSet(description, value -> gate.description(tools, value));
        ConfigBounds.ifSet(enabled, value -> gate.enabled(tools, value));
        ConfigBounds.ifSet(cite, value -> gate.cite(tools, value));
        ConfigBounds.ifSet(idempotent, value -> gate.idempotent(tools, value));
        ConfigBounds.ifSet(structuredContent, value -> gate.structuredContent(tools, value));
        ConfigBounds.ifSet(timeout, value -> gate.timeout(tools, value));
        ConfigBounds.ifSet(maxResult, value -> gate.maxResult(tools, value));
        ConfigBounds.ifSet(roles, value -> gate.roles(tools, value.toArray(String[]::new)));
        requireNonNullElse(ensure, List.<Condition>of())
                .forEach(condition -> gate.ensure(tools, condition.that(), requireNonNullElse(condition.reason(), "")));
    }
}
