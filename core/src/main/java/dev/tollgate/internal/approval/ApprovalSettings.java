package dev.tollgate.internal.approval;

import dev.tollgate.ApprovalHandler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the operator set for approvals. */
public final class ApprovalSettings {
    public final List<ApprovalHandler> handlers = new ArrayList<>();
    public Duration wait = Duration.ofSeconds(45);
    public Duration expiry = Duration.ofHours(1);
    public @Nullable WebhookSettings webhook;
}
