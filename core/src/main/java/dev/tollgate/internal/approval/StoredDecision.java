package dev.tollgate.internal.approval;

import dev.tollgate.Decision;
import dev.tollgate.internal.json.Json;
import java.time.Instant;
import java.util.Map;

/**
 * A decision as the store has it.
 *
 * @param reason why it was approved, if the approver said
 * @param needsReceipt stands first in the JSON, where the queries look for it
 */
record StoredDecision(Decision decision, String reason, Instant time, boolean needsReceipt) {
    static StoredDecision parse(String text) {
        Map<String, Object> json = Json.parseObject(text);
        return new StoredDecision(
                decision(json),
                Json.string(json, "reason"),
                Instant.ofEpochMilli(json.get("at") instanceof Long millis ? millis : 0),
                json.containsKey("unrecorded"));
    }

    StoredDecision recorded() {
        return new StoredDecision(decision, reason, time, false);
    }

    String text() {
        Map<String, Object> json = Json.object(
                "unrecorded",
                needsReceipt ? true : null,
                "by",
                decision.by(),
                "reason",
                reason,
                "at",
                time.toEpochMilli());
        if (decision instanceof Decision.Deny deny) {
            json.put("denied", deny.reason());
        } else if (decision instanceof Decision.ApproveChanged changed) {
            json.put("arguments", changed.arguments());
        } else if (decision instanceof Decision.Answer answer) {
            json.put("result", answer.result());
        }
        return Json.write(json);
    }

    private static Decision decision(Map<String, Object> json) {
        String by = Json.string(json, "by");
        if (json.containsKey("denied")) {
            return new Decision.Deny(by, Json.string(json, "denied"));
        }
        if (json.containsKey("arguments")) {
            return new Decision.ApproveChanged(by, Json.asObject(json.get("arguments")));
        }
        Object result = json.get("result");
        return result == null ? new Decision.Approve(by) : new Decision.Answer(by, result);
    }
}
