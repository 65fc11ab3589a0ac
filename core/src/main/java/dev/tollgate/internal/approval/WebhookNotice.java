package dev.tollgate.internal.approval;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Secrets;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.Redactions;
import dev.tollgate.internal.text.Texts;
import java.net.URI;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/** The body of a notice: {@code text} for a chat tool, and the request for a program. It has none of a table's rows. */
final class WebhookNotice {
    /** Keeps the text under the 4,000 characters that chat tools show. */
    private static final int MAX_SHOWN = 600;

    private WebhookNotice() {}

    static String of(ApprovalRequest request, WebhookSettings webhook, URI ownConsole, Secrets secrets) {
        Redactions redactions = new DecisionReceipts(secrets).redactions(request);
        String link = requireNonNullElse(webhook.console(), ownConsole) + "#approvals?request=" + request.id();
        String arguments = Texts.visible(Json.write(redactions.applyTo(request.furtherArguments())));
        boolean showsSql = !request.preview().isEmpty() && !redactions.affect(request.arguments());
        String call = showsSql
                ? request.readableSql() + (request.furtherArguments().isEmpty() ? "" : "\n" + arguments)
                : Texts.visible(Json.write(redactions.applyTo(request.arguments())));
        String summary = Json.string(request.preview(), "summary");
        String reason = Json.string(request.details(), "reason");
        String text = "A call of " + request.tool() + " waits for approval until "
                + request.expires().truncatedTo(ChronoUnit.SECONDS) + ".\n"
                + quoted("By " + Texts.visible(request.principal()) + ". "
                        + Texts.visible((summary + " " + reason).strip()))
                + quoted(call) + link;
        if (webhook.textOnly()) {
            return Json.write(Json.object("text", text));
        }
        Map<String, Object> data = Json.object(
                "id", request.id(),
                "principal", request.principal(),
                "tool", request.tool(),
                "run", redactions.text(Json.string(request.details(), "run"), MAX_SHOWN),
                "reason", reason,
                "writes", request.details().get("writes"),
                "preview", summary.isEmpty() ? null : summary,
                "expires", request.expires().toString(),
                "link", link);
        redactions.putArguments(data, "arguments", request.arguments());
        return Json.write(Json.object(
                "text",
                text,
                "type",
                "approval.requested",
                "timestamp",
                request.created().toString(),
                "data",
                data));
    }

    /** A block of code that an agent's text cannot end, and in which it can neither link nor call on anyone. */
    private static String quoted(String text) {
        String escaped = Texts.cut(text.strip(), MAX_SHOWN)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("``", "`\u200a`\u200a");
        return "```\n" + escaped + "\n```\n";
    }
}
