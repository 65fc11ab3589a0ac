package dev.tollgate.internal.receipt;

import dev.tollgate.StoreException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoreQueries;
import dev.tollgate.internal.store.StoreSession;
import dev.tollgate.internal.text.Ids;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The one chain of signed receipts in a store, which all of its processes append to. Thread-safe. */
public final class Ledger {
    /** What the first receipt has for its predecessor's hash. */
    static final String GENESIS = "0".repeat(64);

    static final long FORMAT = 1;

    private static final long SLICE = 5000;

    /**
     * Receipts, newest first.
     *
     * @param next the highest sequence number that was not searched, or 0
     */
    public record Page(List<Map<String, Object>> receipts, long next) {}

    private record Head(long sequence, String hash) {}

    private record Waiting(Map<String, Object> fields, CompletableFuture<Boolean> written) {}

    private final StoreQueries queries = new StoreQueries(Ledger.class, "receipts.sql");
    private final Store store;
    private final Supplier<SigningKey> key;
    private final Clock clock;
    private final List<Waiting> waiting = new ArrayList<>();
    private boolean writing;

    public Ledger(Store store, Supplier<SigningKey> key, Clock clock) {
        this.store = store;
        this.key = key;
        this.clock = clock;
    }

    public ReceiptPublicKey publicKey() {
        return key.get().publicKey();
    }

    /** Signs something other than a receipt. */
    public byte[] signature(byte[] message) {
        return key.get().signature(message);
    }

    /** Whether the newest receipt was signed with this ledger's key. */
    public boolean signedTheNewest() {
        return latest(new ReceiptFilter("", "", "", ""), 1, 1).stream()
                .anyMatch(receipt -> publicKey().id().equals(receipt.get("key")));
    }

    /** Appends the receipts that the work gives, in one transaction with it. No two such overlap. */
    public void appendWith(Store.Work<List<Map<String, Object>>> work) {
        SigningKey signer = key.get();
        store.exclusively("receipts", session -> {
            List<Map<String, Object>> receipts = work.run(session);
            Head head = head(session);
            List<Object[]> rows = new ArrayList<>();
            for (Map<String, Object> fields : receipts) {
                head = link(head, fields, signer, rows);
            }
            session.insertLast(queries.get("insert"), rows);
            return head;
        });
    }

    /**
     * Returns once the receipt is committed. Receipts that arrive during a write share the next transaction, which the
     * first of their threads carries out for all.
     */
    void append(Map<String, Object> fields) {
        Waiting mine = new Waiting(fields, new CompletableFuture<>());
        boolean follower;
        synchronized (waiting) {
            waiting.add(mine);
            follower = writing;
            writing = true;
        }
        try {
            if (follower && mine.written().join()) {
                return;
            }
        } catch (CompletionException e) {
            throw e.getCause() instanceof StoreException cause ? cause : e;
        }
        writeWaiting();
    }

    private void writeWaiting() {
        List<Waiting> batch;
        synchronized (waiting) {
            batch = List.copyOf(waiting);
            waiting.clear();
        }
        try {
            appendWith(session -> batch.stream().map(Waiting::fields).toList());
            batch.forEach(receipt -> receipt.written().complete(true));
        } catch (RuntimeException | Error e) {
            batch.forEach(receipt -> receipt.written().completeExceptionally(e));
            throw e;
        } finally {
            synchronized (waiting) {
                writing = !waiting.isEmpty();
                if (writing) {
                    // False tells that thread that the turn to write is its own.
                    waiting.get(0).written().complete(false);
                }
            }
        }
    }

    /** Signs a receipt as the next after {@code head}, and adds its row. */
    private Head link(Head head, Map<String, Object> fields, SigningKey signer, List<Object[]> rows) {
        long sequence = head.sequence() + 1;
        long now = clock.millis();
        fields.putAll(Json.object(
                "format",
                FORMAT,
                "sequence",
                sequence,
                "previous",
                head.hash(),
                "time",
                Instant.ofEpochMilli(now).toString()));
        SigningKey.Signed signed = signer.sign(fields);
        rows.add(new Object[] {
            sequence,
            now,
            column(fields, "principal"),
            column(fields, "run"),
            column(fields, "tool"),
            column(fields, "outcome"),
            signed.hash(),
            signed.line()
        });
        return new Head(sequence, signed.hash());
    }

    private static String column(Map<String, Object> fields, String name) {
        return Json.string(fields, name).replace('\0', '?');
    }

    private Head head(StoreSession session) throws SQLException {
        return session.first(queries.get("head"), Ledger::readHead).orElse(new Head(0, GENESIS));
    }

    private static Head readHead(ResultSet row) throws SQLException {
        return new Head(row.getLong(1), row.getString(2));
    }

    /** A signed statement of where the chain ends now. It is not itself a link. */
    public String checkpoint() {
        return checkpoint(store.run(this::head));
    }

    private String checkpoint(Head head) {
        return key.get()
                .sign(Json.object(
                        "format",
                        FORMAT,
                        "kind",
                        "checkpoint",
                        "sequence",
                        head.sequence(),
                        "hash",
                        head.hash(),
                        "time",
                        Instant.ofEpochMilli(clock.millis()).toString()))
                .line();
    }

    /** Gives every receipt in order, a page at a time, and then a checkpoint. */
    public void export(Consumer<String> lines) {
        Head head = store.run(this::head);
        read(head, lines);
        lines.accept(checkpoint(head));
    }

    /** Every receipt so far, oldest first. It needs no key. */
    public void read(Consumer<String> lines) {
        read(store.run(this::head), lines);
    }

    private void read(Head head, Consumer<String> lines) {
        long after = 0;
        while (after < head.sequence()) {
            long from = after;
            List<Map.Entry<Long, String>> page = store.run(session -> session.list(
                    queries.get("page"), row -> Map.entry(row.getLong(1), row.getString(2)), from, head.sequence()));
            page.forEach(receipt -> lines.accept(receipt.getValue()));
            after = page.isEmpty() ? head.sequence() : page.get(page.size() - 1).getKey();
        }
    }

    /** The newest receipts that match, newest first. */
    public List<Map<String, Object>> latest(ReceiptFilter filter, int limit, long maxSearched) {
        return search(filter, Long.MAX_VALUE, limit, maxSearched).receipts();
    }

    /** Searches down from the sequence number {@code from}. It does so in slices, so that calls can write in between. */
    public Page search(ReceiptFilter filter, long from, int limit, long maxSearched) {
        boolean indexed = !filter.principal().isEmpty() && !filter.run().isEmpty();
        long top = Math.min(from, store.run(this::head).sequence());
        long pruned = store.run(session -> session.first(queries.get("oldest"), row -> row.getLong(1) - 1))
                .orElse(0L);
        long bottom = Math.max(pruned, top - maxSearched);
        List<Map<String, Object>> found = new ArrayList<>();
        while (top > bottom && found.size() < limit) {
            long upTo = top;
            long above = indexed ? bottom : Math.max(bottom, top - SLICE);
            store.run(session -> session.list(
                            queries.get(indexed ? "latest_of_run" : "latest"),
                            row -> row.getString(1),
                            above,
                            upTo,
                            filter.principal(),
                            filter.run(),
                            filter.tool(),
                            filter.outcome(),
                            filter.outcome(),
                            filter.since().toEpochMilli(),
                            filter.until().toEpochMilli(),
                            limit - found.size()))
                    .forEach(line -> found.add(Json.parseObject(line)));
            top = found.size() == limit && found.get(limit - 1).get("sequence") instanceof Long last ? last - 1 : above;
        }
        return new Page(found, top > pruned ? top : 0);
    }

    /** One receipt for each call: its start is kept only while it has no other. */
    public static List<Map<String, Object>> calls(List<Map<String, Object>> newestFirst) {
        Set<Object> seen = new HashSet<>();
        return newestFirst.stream()
                .filter(receipt -> receipt.containsKey("tool") && seen.add(receipt.get("id")))
                .toList();
    }

    /** Deletes the receipts written before a time, having first signed a receipt that says so. Returns their number. */
    public long prune(Instant before) {
        Optional<Head> last = store.run(session -> {
            long end = head(session).sequence() + 1;
            long firstKept = session.first(queries.get("first_kept"), row -> row.getLong(1), before.toEpochMilli())
                    .orElse(end);
            return session.first(queries.get("before"), Ledger::readHead, firstKept);
        });
        if (last.isEmpty()) {
            return 0;
        }
        append(Json.object(
                "kind",
                "prune",
                "id",
                Ids.next(),
                "through",
                last.get().sequence(),
                "through_hash",
                last.get().hash()));
        long total = 0;
        for (int deleted = -1; deleted != 0; total += deleted) {
            deleted = store.run(session ->
                    session.update(queries.get("delete_oldest"), last.get().sequence()));
        }
        return total;
    }
}
