package dev.tollgate.internal.call;

import dev.tollgate.Budget;
import dev.tollgate.ByteSize;
import dev.tollgate.Effect;
import dev.tollgate.Recovery;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** What the operator set for the tools of one name or glob. Unset fields are null. Not changed once a gate is built. */
public final class ToolSettings {
    /** A draw on a shared pool. An exempt tool shows the pool and takes nothing from it. */
    public record PoolUse(String pool, boolean exempt) {}

    /** What a result must satisfy: a CEL expression, if not empty, and a predicate. */
    public record Condition(String expression, BiPredicate<ToolCall, ToolResult> predicate, String reason) {}

    public @Nullable Budget budget;
    public @Nullable PoolUse pool;
    public @Nullable Effect approval;
    public @Nullable Recovery recovery;
    public @Nullable Boolean cite;
    public @Nullable Boolean idempotent;
    public @Nullable Boolean structured;
    public @Nullable Duration timeout;
    public @Nullable ByteSize maxResult;
    public @Nullable Set<String> roles;
    public final Set<String> redact = new HashSet<>();
    public final List<Condition> conditions = new ArrayList<>();

    /** Takes what the other sets. Redactions and conditions add up. */
    public void overlay(ToolSettings other) {
        if (other.budget != null || other.pool != null) {
            budget = other.budget;
            pool = other.pool;
        }
        approval = other.approval == null ? approval : other.approval;
        recovery = other.recovery == null ? recovery : other.recovery;
        cite = other.cite == null ? cite : other.cite;
        idempotent = other.idempotent == null ? idempotent : other.idempotent;
        structured = other.structured == null ? structured : other.structured;
        timeout = other.timeout == null ? timeout : other.timeout;
        maxResult = other.maxResult == null ? maxResult : other.maxResult;
        roles = other.roles == null ? roles : other.roles;
        redact.addAll(other.redact);
        conditions.addAll(other.conditions);
    }
}
