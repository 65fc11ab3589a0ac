package dev.tollgate.internal.approval;

import dev.tollgate.Decision;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.Canonical;
import dev.tollgate.internal.store.Queries;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.internal.text.Texts;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Requests for approval, kept in the store until they are used or expire. Thread-safe. */
public final class ApprovalQueue {
    /**
     * One request, bound to a principal, a tool and its arguments.
     *
     * @param ticket what a client's reply must carry; empty if only an operator may decide
     * @param details what the approver is shown: tool, run, arguments, reason, and whether a result is wanted
     */
    public record Request(
            String id,
            String ticket,
            String principal,
            Map<String, Object> details,
            Instant created,
            Instant expires,
            Optional<Decision> decision) {
        public boolean wantsResult() {
            return Boolean.TRUE.equals(details.get("external"));
        }

        public Map<String, Object> asJson() {
            Map<String, Object> json = Json.object("id", id, "principal", principal);
            json.putAll(details);
            json.putAll(Json.object("created", created.toString(), "expires", expires.toString()));
            return json;
        }
    }

    private static final int MAX_PENDING = 100;
    private static final int ID_LENGTH = 10;

    private final Queries queries = new Queries(ApprovalQueue.class, "approvals.sql");
    private final Store store;
    private final Clock clock;

    public ApprovalQueue(Store store, Clock clock) {
        this.store = store;
        this.clock = clock;
    }

    /** The request for this very call, made now if none is open. */
    Request open(ToolCall call, Map<String, Object> details, boolean operatorOnly, Duration lifetime) {
        String principal = call.principal().name();
        String fingerprint =
                Texts.sha256(Json.write(List.of(principal, call.tool(), operatorOnly, normal(call.arguments()))));
        long now = clock.millis();
        return store.exclusively("approvals " + principal, session -> {
            Optional<Request> known =
                    session.first(queries.get("find_call"), ApprovalQueue::read, principal, fingerprint, now);
            if (known.isPresent()) {
                return known.get();
            }
            if (session.first(queries.get("count_pending"), row -> row.getInt(1), principal, now)
                            .orElse(0)
                    >= MAX_PENDING) {
                throw new ToolException(
                        ErrorCode.BUSY,
                        MAX_PENDING
                                + " of your calls already wait for approval, which is the limit. Ask the user to deal with those first.");
            }
            String id = Texts.sha256(Ids.secret()).substring(0, ID_LENGTH);
            session.update(
                    queries.get("insert"),
                    id,
                    fingerprint,
                    operatorOnly ? "" : Ids.secret(),
                    principal,
                    Json.write(details),
                    now,
                    now + lifetime.toMillis());
            return session.first(queries.get("find"), ApprovalQueue::read, id, now)
                    .orElseThrow();
        });
    }

    public Optional<Request> find(String id) {
        return store.run(session -> session.first(queries.get("find"), ApprovalQueue::read, id, clock.millis()));
    }

    /** The open request of this principal that has the ticket. */
    public Optional<Request> byTicket(String principal, String ticket) {
        return ticket.matches("[\\w-]{1,64}")
                ? store.run(session -> session.first(
                        queries.get("find_ticket"), ApprovalQueue::read, principal, ticket, clock.millis()))
                : Optional.empty();
    }

    public List<Request> pending() {
        return store.run(session -> session.list(queries.get("pending"), ApprovalQueue::read, clock.millis()));
    }

    /**
     * Records the first decision on a request.
     *
     * @throws IllegalArgumentException if the request is not waiting, or needs another kind of decision
     */
    public void decide(String id, Decision decision) {
        Optional<Request> request = find(id);
        if (request.isPresent()
                && !(decision instanceof Decision.Deny)
                && request.get().wantsResult() != decision instanceof Decision.Answer) {
            throw new IllegalArgumentException(
                    request.get().wantsResult()
                            ? "Request " + id + " is for an external tool, so it needs a result."
                            : "Request " + id + " is not for an external tool, so it takes no result.");
        }
        String text = Json.write(write(decision));
        if (store.run(session -> session.update(queries.get("decide"), text, id, clock.millis())) == 0) {
            throw new IllegalArgumentException(
                    "No request \"" + Texts.cut(id, 40) + "\" is waiting. It may have been decided, or have expired.");
        }
    }

    /** Takes a decision out of the queue. Of any number of calls that race for it, one gets true. */
    boolean use(Request request) {
        return store.run(session -> session.update(queries.get("use"), request.id(), clock.millis())) == 1;
    }

    public void expire() {
        store.run(session -> session.update(queries.get("expire"), clock.millis()));
    }

    /** One spelling for equal arguments: members in order, and numbers without trailing zeros. */
    private static Object normal(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> sorted = new TreeMap<>();
            map.forEach((key, member) ->
                    sorted.put(String.valueOf(Canonical.representable(Json.write(key))), normal(member)));
            return sorted;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(ApprovalQueue::normal).toList();
        }
        return value instanceof Number number
                ? new BigDecimal(number.toString()).stripTrailingZeros()
                : String.valueOf(Canonical.representable(Json.write(value)));
    }

    private static Map<String, Object> write(Decision decision) {
        Map<String, Object> json = Json.object("by", decision.by());
        if (decision instanceof Decision.Deny deny) {
            json.put("denied", deny.reason());
        } else if (decision instanceof Decision.ApproveChanged changed) {
            json.put("arguments", changed.arguments());
        } else if (decision instanceof Decision.Answer answer) {
            json.put("result", answer.result());
        }
        return json;
    }

    private static Decision readDecision(Map<String, Object> json) {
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

    private static Request read(ResultSet row) throws SQLException {
        String decision = row.getString("decision");
        return new Request(
                row.getString("id"),
                row.getString("ticket"),
                row.getString("principal"),
                Json.parseObject(row.getString("request")),
                Instant.ofEpochMilli(row.getLong("created_at")),
                Instant.ofEpochMilli(row.getLong("expires_at")),
                decision.isEmpty() ? Optional.empty() : Optional.of(readDecision(Json.parseObject(decision))));
    }
}
