package dev.tollgate.internal.approval;

import dev.tollgate.Decision;
import dev.tollgate.Secrets;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.CanonicalJson;
import dev.tollgate.internal.receipt.Redactions;
import dev.tollgate.internal.text.Ids;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The receipts of decisions. The request holds all that they need, as whoever decides may have loaded no toolset. */
final class DecisionReceipts {
    private static final int MAX_NAME_LENGTH = 200;
    private static final int MAX_REASON_LENGTH = 2000;

    private final Secrets secrets;

    DecisionReceipts(Secrets secrets) {
        this.secrets = secrets;
    }

    Map<String, Object> decided(ApprovalRequest request, Decision decision, String reason, Instant time) {
        String outcome = decision instanceof Decision.Deny
                ? "approval_denied"
                : decision instanceof Decision.ApproveChanged
                        ? "edited"
                        : decision instanceof Decision.Answer ? "answered" : "approved";
        Map<String, Object> fields =
                describe(request, outcome, decision instanceof Decision.Deny deny ? deny.reason() : reason, time);
        fields.put("approver", redactions(request).text(decision.by(), MAX_NAME_LENGTH));
        if (decision instanceof Decision.ApproveChanged changed) {
            putArguments(fields, request, "requested", request.arguments());
            putArguments(fields, request, "arguments", changed.arguments());
        } else {
            putArguments(fields, request, "arguments", request.arguments());
        }
        return fields;
    }

    Map<String, Object> expired(ApprovalRequest request) {
        String reason = request.decision()
                .map(decision -> decision.by() + " approved it, but the call was not sent again in time.")
                .orElse("Nobody decided in time.");
        Map<String, Object> fields = describe(request, "expired", reason, request.expires());
        putArguments(fields, request, "arguments", request.arguments());
        return fields;
    }

    private Map<String, Object> describe(ApprovalRequest request, String outcome, String reason, Instant time) {
        Redactions redactions = redactions(request);
        return Json.object(
                "kind", "decision",
                "id", Ids.next(),
                "request", request.id().isEmpty() ? null : request.id(),
                "call", request.details().get("call"),
                "principal", CanonicalJson.representable(request.principal()),
                "run", redactions.text(Json.string(request.details(), "run"), MAX_NAME_LENGTH),
                "tool", request.tool(),
                "rule", request.details().get("rule"),
                "asked", asked(request, redactions),
                "outcome", outcome,
                "reason", reason.isBlank() ? null : redactions.text(reason, MAX_REASON_LENGTH),
                "preview", request.preview().get("summary"),
                "decided_at", time.toString());
    }

    /** A tool's reason may quote its arguments. */
    private static @Nullable Object asked(ApprovalRequest request, Redactions redactions) {
        if (!request.details().containsKey(ApprovalRequest.NEED)) {
            return null;
        }
        return redactions.affect(request.arguments())
                ? Redactions.REDACTED
                : redactions.text(Json.string(request.details(), "reason"), MAX_REASON_LENGTH);
    }

    /** A request that the first release made does not say what to redact, so none of its arguments is kept. */
    private void putArguments(
            Map<String, Object> fields, ApprovalRequest request, String key, Map<String, Object> arguments) {
        if (request.details().containsKey(ApprovalRequest.REDACT)) {
            redactions(request).putArguments(fields, key, arguments);
        }
    }

    Redactions redactions(ApprovalRequest request) {
        List<String> names = Json.asList(request.details().get(ApprovalRequest.REDACT)).stream()
                .map(String::valueOf)
                .toList();
        return new Redactions(names, secrets);
    }
}
