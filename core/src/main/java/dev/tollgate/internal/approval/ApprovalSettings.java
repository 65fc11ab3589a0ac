package dev.tollgate.internal.approval;

import dev.tollgate.ApprovalHandler;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What the operator set for approvals. */
public record ApprovalSettings(
        List<ApprovalHandler> handlers, Duration patience, Duration expiry, Optional<WebhookSettings> webhook) {}
