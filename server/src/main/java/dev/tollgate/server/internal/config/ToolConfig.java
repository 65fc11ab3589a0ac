package dev.tollgate.server.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.Effect;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.server.internal.yaml.Shorthand;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One entry under {@code tools}. */
record ToolConfig(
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
        Bounds.positive("timeout", timeout);
        Bounds.notEmpty("roles", roles, "show the tool to every caller");
    }

    void applyTo(ToolSettings settings) {
        if (budget != null) {
            String pool = budget.pool();
            settings.pool = pool == null ? null : new ToolSettings.PoolUse(pool, Boolean.TRUE.equals(budget.exempt()));
            settings.budget = pool == null ? Sections.read("budget", budget::toBudget) : null;
        }
        settings.approval = approval == null ? null : approval.effect;
        settings.recovery = onError == null ? null : Sections.read("on_error", onError::toRecovery);
        settings.cite = cite;
        settings.idempotent = idempotent;
        settings.structured = structuredContent;
        settings.timeout = timeout;
        settings.maxResult = maxResult;
        settings.roles = roles == null ? null : Set.copyOf(roles);
        Bounds.ifSet(redact, settings.redact::addAll);
        Bounds.ifSet(
                ensure,
                conditions -> conditions.forEach(condition -> settings.conditions.add(new ToolSettings.Condition(
                        condition.that(), (call, result) -> true, requireNonNullElse(condition.reason(), "")))));
    }
}
