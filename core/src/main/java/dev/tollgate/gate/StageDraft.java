package dev.tollgate.gate;

import dev.tollgate.ApprovalHandler;
import dev.tollgate.Budget;
import dev.tollgate.ByteSize;
import dev.tollgate.Interceptor;
import dev.tollgate.Label;
import dev.tollgate.Principal;
import dev.tollgate.Recovery;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.internal.approval.ApprovalSettings;
import dev.tollgate.internal.approval.WebhookSettings;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.engine.StageSettings;
import dev.tollgate.internal.policy.PolicySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A builder's notes on the stages, with their defaults, until they become settings. */
final class StageDraft {
    final Map<String, ToolSettings> tools = new LinkedHashMap<>();
    final Map<String, Budget> pools = new LinkedHashMap<>();
    final Map<String, Label> labels = new LinkedHashMap<>();
    final List<Rule> rules = new ArrayList<>();
    final List<String> skip = new ArrayList<>();
    final List<ApprovalHandler> handlers = new ArrayList<>();
    final List<Interceptor> interceptors = new ArrayList<>();
    BiPredicate<Principal, Tool> filter = (principal, tool) -> true;
    boolean denyByDefault;
    boolean verifyActionTool;
    PolicySettings.@Nullable Verifier verifier;
    Duration approvalWait = Duration.ofSeconds(45);
    Duration approvalExpiry = Duration.ofHours(1);

    @Nullable
    WebhookSettings webhook;

    Recovery recovery = Recovery.inform();

    @Nullable
    Long maxTotalErrors;

    Duration timeout = Duration.ofSeconds(60);
    ByteSize maxResult = ByteSize.mebibytes(1);

    StageSettings settings() {
        return new StageSettings(
                Collections.unmodifiableMap(new LinkedHashMap<>(tools)),
                Map.copyOf(pools),
                filter,
                new PolicySettings(
                        List.copyOf(rules),
                        List.copyOf(skip),
                        List.copyOf(labels.values()),
                        denyByDefault,
                        verifyActionTool,
                        Optional.ofNullable(verifier)),
                new ApprovalSettings(List.copyOf(handlers), approvalWait, approvalExpiry, Optional.ofNullable(webhook)),
                List.copyOf(interceptors),
                recovery,
                maxTotalErrors,
                timeout,
                maxResult);
    }
}
