package dev.tollgate.internal.call;

import dev.tollgate.Effect;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What policy said of a call.
 *
 * @param rule what decided: a rule's name or position, {@code default}, {@code skip}, {@code tools} or {@code verifier}
 * @param seen the caller's labels, if a rule or the verifier could read them
 */
public record Verdict(
        Effect effect, String rule, String reason, @Nullable List<String> seen) {
    public Verdict(Effect effect, String rule, String reason) {
        this(effect, rule, reason, null);
    }

    /** The stricter of the two, and this one where they agree. */
    public Verdict and(Verdict other) {
        return other.effect.compareTo(effect) > 0 ? other : this;
    }

    public boolean needsApproval() {
        return effect == Effect.APPROVAL || effect == Effect.OPERATOR_APPROVAL;
    }

    /** {@code allow}, {@code approval} or {@code deny}. */
    public String wireName() {
        return needsApproval() ? "approval" : effect.name().toLowerCase(Locale.ROOT);
    }
}
