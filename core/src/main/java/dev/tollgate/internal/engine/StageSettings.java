package dev.tollgate.internal.engine;

import dev.tollgate.Budget;
import dev.tollgate.ByteSize;
import dev.tollgate.Interceptor;
import dev.tollgate.Principal;
import dev.tollgate.Recovery;
import dev.tollgate.Tool;
import dev.tollgate.internal.approval.ApprovalSettings;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.policy.PolicySettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What the stages go by. A reload replaces it whole.
 *
 * @param tools by published name or glob, in the order given
 */
public record StageSettings(
        Map<String, ToolSettings> tools,
        Map<String, Budget> pools,
        BiPredicate<Principal, Tool> filter,
        PolicySettings policy,
        ApprovalSettings approvals,
        List<Interceptor> interceptors,
        Recovery recovery,
        @Nullable Long maxTotalErrors,
        Duration timeout,
        ByteSize maxResult) {

    /** The budget of a pool or a tool, found without loading any toolset. */
    public Optional<Budget> budgetNamed(String name) {
        return Optional.ofNullable(pools.get(name))
                .or(() -> ToolCatalog.settingsOf(name, tools).get(ToolSettings.BUDGET));
    }
}
