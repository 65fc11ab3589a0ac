package dev.tollgate.internal.approval;

import dev.tollgate.Decision;
import dev.tollgate.ErrorCode;
import dev.tollgate.Secrets;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.CanonicalJson;
import dev.tollgate.internal.receipt.Ledger;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoreQueries;
import dev.tollgate.internal.store.StoreSession;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.internal.text.Texts;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Requests for approval, kept in the store until they are used or expire. Thread-safe. */
public final class ApprovalQueue {
    /** Whether this process writes the receipts of decisions. */
    public enum Recording {
        OFF,
        ON,
        /** A command beside a shared store may have a key that the chain does not know. A server then writes them. */
        IF_THE_KEY_IS_THE_CHAINS
    }

    /** A request, and whether it was made just now. */
    record Opened(ApprovalRequest request, boolean isNew) {}

    private static final int MAX_PENDING = 100;
    private static final int ID_LENGTH = 10;

    private final StoreQueries queries = new StoreQueries(ApprovalQueue.class, "approvals.sql");
    private final Store store;
    private final Clock clock;

    private final Ledger ledger;
    private final DecisionReceipts receipts;
    private final Recording recording;

    public ApprovalQueue(Store store, Clock clock, Ledger ledger, Secrets secrets, Recording recording) {
        this.store = store;
        this.clock = clock;
        this.ledger = ledger;
        this.receipts = new DecisionReceipts(secrets);
        this.recording = recording;
    }

    /** The request for this very call, made now if none is open. The details may take seconds, and hold no lock. */
    Opened open(
            String principal,
            String fingerprint,
            Supplier<Map<String, Object>> describe,
            boolean operatorOnly,
            Duration lifetime) {
        Store.Work<Optional<Opened>> findOpen = session -> session.first(
                queries.get("find_call"), row -> new Opened(read(row), false), principal, fingerprint, clock.millis());
        Optional<Opened> earlier = store.run(findOpen);
        if (earlier.isPresent()) {
            return earlier.get();
        }
        Map<String, Object> details = describe.get();
        long now = clock.millis();
        return store.exclusively("approvals " + principal, session -> {
            Optional<Opened> known = findOpen.run(session);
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
            return session.first(queries.get("find"), row -> new Opened(read(row), true), id, now)
                    .orElseThrow();
        });
    }

    /** Equal for the calls that one request stands for. An empty digest adds nothing, so that stored requests match. */
    static String fingerprint(ToolCall call, Object kind, String callerDigest) {
        return Texts.sha256(Json.write(List.of(call.principal().name(), call.tool(), kind, normal(call.arguments())))
                + callerDigest);
    }

    /** The open request, among those whose fingerprints start so, that carries an earlier decision. */
    Optional<ApprovalRequest> carrying(String principal, String prefix, String key) {
        return store
                .run(session -> session.list(
                        queries.get("find_asked"), ApprovalQueue::read, principal, prefix + "%", clock.millis()))
                .stream()
                .filter(request -> request.carried().containsKey(key))
                .findFirst();
    }

    public Optional<ApprovalRequest> find(String id) {
        return store.run(session -> session.first(queries.get("find"), ApprovalQueue::read, id, clock.millis()));
    }

    /** The open request of this principal that has the ticket. */
    public Optional<ApprovalRequest> byTicket(String principal, String ticket) {
        return ticket.matches("[\\w-]{1,64}")
                ? store.run(session -> session.first(
                        queries.get("find_ticket"), ApprovalQueue::read, principal, ticket, clock.millis()))
                : Optional.empty();
    }

    public List<ApprovalRequest> pending() {
        return store.run(session -> session.list(queries.get("pending"), ApprovalQueue::read, clock.millis()));
    }

    public void decide(String id, Decision decision) {
        decide(id, decision, "");
    }

    /**
     * Records the first decision on a request, and writes its receipt.
     *
     * @param reason why it is approved; a denial has its own
     * @throws IllegalArgumentException if the request is not waiting, or needs another kind of decision
     */
    public void decide(String id, Decision decision, String reason) {
        Optional<ApprovalRequest> request = find(id);
        if (request.isPresent()
                && !(decision instanceof Decision.Deny)
                && request.get().wantsResult() != decision instanceof Decision.Answer) {
            throw new IllegalArgumentException(
                    request.get().wantsResult()
                            ? "Request " + id + " is for an external tool, so it needs a result."
                            : "Request " + id + " is not for an external tool, so it takes no result.");
        }
        String text = new StoredDecision(decision, reason, clock.instant(), recording != Recording.OFF).text();
        if (store.run(session -> session.update(queries.get("decide"), text, id, clock.millis())) == 0) {
            throw new IllegalArgumentException(
                    "No request \"" + Texts.cut(id, 40) + "\" is waiting. It may have been decided, or have expired.");
        }
        expire();
    }

    /** Writes the receipt of a decision that no request waited for. */
    void record(ApprovalRequest request, Decision decision) {
        if (recording != Recording.OFF) {
            ledger.appendWith(session -> List.of(receipts.decided(request, decision, "", clock.instant())));
        }
    }

    /** Takes a decision out of the queue, once it has its receipt. Of any number of calls that race for it, one gets true. */
    boolean use(ApprovalRequest request) {
        expire();
        return store.run(session -> session.update(queries.get("use"), request.id(), clock.millis())) == 1;
    }

    public boolean isEmpty() {
        return store.run(session -> session.first(queries.get("any"), row -> true))
                .isEmpty();
    }

    /** Writes the receipts that decisions still lack, and deletes the requests whose time is up, each with a receipt. */
    public void expire() {
        long now = clock.millis();
        if (store.run(session -> session.first(queries.get("due"), row -> true, now))
                .isEmpty()) {
            return;
        }
        if (recording == Recording.OFF) {
            store.exclusively("receipts", session -> settle(session, now));
        } else if (recording == Recording.ON || ledger.signedTheNewest()) {
            ledger.appendWith(session -> settle(session, now));
        }
    }

    private List<Map<String, Object>> settle(StoreSession session, long now) throws SQLException {
        List<Map<String, Object>> written = new ArrayList<>();
        for (var due : session.list(queries.get("due"), row -> Map.entry(read(row), row.getString("decision")), now)) {
            ApprovalRequest request = due.getKey();
            StoredDecision stored = due.getValue().isEmpty() ? null : StoredDecision.parse(due.getValue());
            String current = due.getValue();
            if (stored != null && stored.needsReceipt()) {
                current = stored.recorded().text();
                session.update(queries.get("recorded"), current, request.id());
                written.add(receipts.decided(request, stored.decision(), stored.reason(), stored.time()));
            }
            // Another process's clock may have let it decide, or use the decision, meanwhile.
            if (request.expires().toEpochMilli() <= now
                    && session.update(queries.get("expire"), request.id(), current) == 1
                    && (stored == null || !(stored.decision() instanceof Decision.Deny))) {
                written.add(receipts.expired(request));
            }
        }
        return written;
    }

    /** One spelling for equal arguments: members in order, and numbers without trailing zeros. */
    private static Object normal(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> sorted = new TreeMap<>();
            map.forEach((key, member) ->
                    sorted.put(String.valueOf(CanonicalJson.representable(Json.write(key))), normal(member)));
            return sorted;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(ApprovalQueue::normal).toList();
        }
        return value instanceof Number number
                ? new BigDecimal(number.toString()).stripTrailingZeros()
                : String.valueOf(CanonicalJson.representable(Json.write(value)));
    }

    private static ApprovalRequest read(ResultSet row) throws SQLException {
        String decision = row.getString("decision");
        return new ApprovalRequest(
                row.getString("id"),
                row.getString("ticket"),
                row.getString("principal"),
                Json.parseObject(row.getString("request")),
                Instant.ofEpochMilli(row.getLong("created_at")),
                Instant.ofEpochMilli(row.getLong("expires_at")),
                decision.isEmpty()
                        ? Optional.empty()
                        : Optional.of(StoredDecision.parse(decision).decision()));
    }
}
