package dev.tollgate.internal.approval;

import dev.tollgate.Decision;
import dev.tollgate.internal.client.ClientChannel;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The form that a client shows its user, and the decision in the reply. */
final class ApprovalForm {
    /** A person cannot judge what a dialog cannot show, so longer arguments go to the operator's queue alone. */
    private static final int MAX_SHOWN_LENGTH = 20_000;

    private ApprovalForm() {}

    static Optional<ClientChannel.Question> question(ApprovalRequest request) {
        Map<String, Object> details = request.details();
        String call = describe(request);
        if (request.ticket().isEmpty() || call.length() > MAX_SHOWN_LENGTH) {
            return Optional.empty();
        }
        String message = (request.wantsResult() ? "The agent asks you for the result of " : "The agent asks to call ")
                + request.tool()
                + call
                + (Json.string(details, "reason").isEmpty() ? "" : "\n\n" + Json.string(details, "reason"));
        Map<String, Object> fields = Json.object(
                "approve",
                Json.object(
                        "type",
                        "boolean",
                        "title",
                        "Approve",
                        "description",
                        "To deny, send the form with this off.",
                        "default",
                        false));
        if (request.wantsResult()) {
            fields.put("result", Json.object("type", "string", "title", "Result", "description", "Text or JSON."));
        } else {
            fields.put(
                    "arguments",
                    Json.object(
                            "type",
                            "string",
                            "title",
                            "Changed arguments",
                            "description",
                            "Optional: a JSON object to call the tool with instead."));
        }
        fields.put(
                "reason",
                Json.object(
                        "type",
                        "string",
                        "title",
                        "Reason",
                        "description",
                        "Optional: what the agent is told if you do not approve."));
        return Optional.of(new ClientChannel.Question(
                request.ticket(),
                message,
                Json.object("type", "object", "properties", fields, "required", List.of("approve"))));
    }

    /** What Tollgate found stands above the statement, where no comment in that can pose as it. No row is shown. */
    private static String describe(ApprovalRequest request) {
        String arguments = Texts.visible(Json.write(request.furtherArguments()));
        if (request.preview().isEmpty()) {
            return " with:\n" + arguments;
        }
        return ". " + Texts.visible(Json.string(request.preview(), "summary")) + "\n\n"
                + request.readableSql().indent(4).stripTrailing()
                + (request.furtherArguments().isEmpty() ? "" : "\n\nWith: " + arguments);
    }

    /**
     * Only a form that says yes or no decides. Clients decline forms, or accept them empty, without showing them to anyone, and
     * such a reply looks just like a person's.
     */
    static Optional<Decision> decision(ApprovalRequest request, ClientChannel.Reply reply) {
        String by = "client:" + request.principal();
        Map<String, Object> fields = reply.fields();
        if (!reply.action().equals("accept") || !(fields.get("approve") instanceof Boolean approved)) {
            return Optional.empty();
        }
        if (!approved) {
            return Optional.of(new Decision.Deny(by, Json.string(fields, "reason")));
        }
        if (request.wantsResult()) {
            return Optional.of(new Decision.Answer(by, Json.parseOrText(Json.string(fields, "result"))));
        }
        String changed = Json.string(fields, "arguments");
        try {
            return Optional.of(
                    changed.isBlank()
                            ? new Decision.Approve(by)
                            : new Decision.ApproveChanged(by, Json.parseObject(changed)));
        } catch (IllegalArgumentException e) {
            return Optional.of(new Decision.Deny(
                    by, "The user wanted other arguments, but did not give them as a JSON object: " + changed));
        }
    }
}
