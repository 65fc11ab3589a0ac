package dev.tollgate.gate;

import dev.tollgate.Decision;
import dev.tollgate.internal.approval.ApprovalQueue;
import dev.tollgate.internal.approval.ApprovalRequest;
import dev.tollgate.internal.json.Json;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The calls that wait for a person, in every process that shares the store. */
public final class Approvals {
    private final ApprovalQueue queue;
    private final Consumer<URI> screen;

    Approvals(ApprovalQueue queue, Consumer<URI> screen) {
        this.queue = queue;
        this.screen = screen;
    }

    /** Oldest first. Those whose time is up get their receipts now. */
    public List<Request> pending() {
        queue.expire();
        return queue.pending().stream().map(Request::new).toList();
    }

    /** @throws IllegalArgumentException if the request is not waiting, or needs another kind of decision */
    public void decide(String id, Decision decision) {
        decide(id, decision, "");
    }

    /** @param reason why it is approved, for the receipt; a denial has its own */
    public void decide(String id, Decision decision, String reason) {
        queue.decide(id, decision, reason);
    }

    /** Whether the ticket of a client's form belongs to an open request of this principal. */
    public boolean knowsTicket(String principal, String ticket) {
        return queue.byTicket(principal, ticket).isPresent();
    }

    /** Has webhook notices link to this page, unless their settings name one. */
    public void shownAt(URI page) {
        screen.accept(page);
    }

    /** One waiting call. An agent wrote its arguments: show them as text. */
    public static final class Request {
        private final ApprovalRequest request;

        private Request(ApprovalRequest request) {
            this.request = request;
        }

        public String id() {
            return request.id();
        }

        public String principal() {
            return request.principal();
        }

        public String tool() {
            return request.tool();
        }

        public Map<String, Object> arguments() {
            return Json.asObject(request.details().get("arguments"));
        }

        /** What the rule that holds it says, or empty. */
        public String reason() {
            return Json.string(request.details(), "reason");
        }

        /** Whether it needs a {@link Decision.Answer} instead of an approval. */
        public boolean wantsResult() {
            return request.wantsResult();
        }

        public Instant expires() {
            return request.expires();
        }

        /**
         * Empty for all but a write that has a preview: {@code summary}, {@code sql}, {@code tables}, {@code rows}, {@code certainty},
         * {@code lacks_where}, the {@code further_arguments} that the SQL does not show, and maybe a {@code sample}.
         */
        public Map<String, Object> preview() {
            Map<String, Object> preview = Json.object();
            if (!request.preview().isEmpty()) {
                preview.putAll(request.preview());
                preview.remove("argument");
                preview.putAll(
                        Json.object("sql", request.readableSql(), "further_arguments", request.furtherArguments()));
            }
            return preview;
        }

        /** All of it, as {@code tollgate approvals list --json} prints it. */
        public Map<String, Object> asJson() {
            Map<String, Object> json = request.asJson();
            json.replace("preview", preview());
            return json;
        }
    }
}
