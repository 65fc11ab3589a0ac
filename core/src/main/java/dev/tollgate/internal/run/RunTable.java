package dev.tollgate.internal.run;

import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.internal.client.RunNames;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.store.OwnedValues;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoreQueries;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.internal.text.Texts;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The runs of all principals. A run belongs to one principal: every look-up takes both names. */
public final class RunTable {
    public record Run(
            String principal,
            String id,
            boolean named,
            Instant started,
            Instant lastSeen,
            long errors,
            Map<String, Object> metadata) {
        public Map<String, Object> asJson() {
            return Json.object(
                    "id",
                    id,
                    "principal",
                    principal,
                    "named",
                    named,
                    "started",
                    started.toString(),
                    "last_seen",
                    lastSeen.toString(),
                    "errors",
                    errors,
                    "metadata",
                    metadata);
        }
    }

    private record Key(String principal, String name) {}

    private record Seen(String id, long writtenAt) {}

    private static final Duration IDLE_END = Duration.ofMinutes(30);
    private static final long WRITE_EVERY_MILLIS = 5000;
    private static final int MAX_CACHED = 10_000;
    private static final int MAX_METADATA_LENGTH = 16 * 1024;

    private final StoreQueries queries = new StoreQueries(RunTable.class, "runs.sql");
    private final Map<Key, Seen> recent = new ConcurrentHashMap<>();
    private final Object[] starts = Stream.generate(Object::new).limit(256).toArray();
    private final OwnedValues amounts;
    private final OwnedValues results;
    private final Store store;
    private final Clock clock;

    public RunTable(Store store, Clock clock) {
        this.amounts = new OwnedValues(OwnedValues.AMOUNTS, store, clock);
        this.results = new OwnedValues(OwnedValues.RESULTS, store, clock);
        this.store = store;
        this.clock = clock;
    }

    /** The id of the run that a call belongs to, which starts if need be. */
    String touch(String principal, String name) {
        Key key = new Key(principal, name);
        long now = clock.millis();
        Seen seen = recent.get(key);
        if (seen != null && now - seen.writtenAt() < WRITE_EVERY_MILLIS) {
            return seen.id();
        }
        // One of the calls in flight notes that the run goes on, and the others do not wait for that.
        if (seen != null && now - seen.writtenAt() < IDLE_END.toMillis() / 2) {
            if (!recent.replace(key, seen, new Seen(seen.id(), now))
                    || store.run(session -> session.update(queries.get("go_on"), now, principal, seen.id())) > 0) {
                return seen.id();
            }
            recent.remove(key);
        }
        synchronized (starts[Math.floorMod(key.hashCode(), starts.length)]) {
            Seen started = recent.get(key);
            return started != null && now - started.writtenAt() < WRITE_EVERY_MILLIS ? started.id() : start(key, now);
        }
    }

    private String start(Key key, long now) {
        String principal = key.principal();
        String id;
        if (!key.name().startsWith(RunNames.UNNAMED) && !key.name().equals(ToolCall.DEFAULT_RUN)) {
            String chosen = RunNames.checked(key.name());
            store.run(session -> session.update(queries.get("touch"), principal, chosen, "", now, now));
            id = chosen;
        } else {
            id = store.exclusively("run " + principal, session -> {
                String found = session.first(
                                queries.get("current"),
                                row -> row.getString(1),
                                principal,
                                key.name(),
                                now - IDLE_END.toMillis())
                        .orElseGet(() -> "auto-" + Ids.next());
                session.update(queries.get("touch"), principal, found, key.name(), now, now);
                return found;
            });
        }
        if (recent.size() >= MAX_CACHED) {
            recent.clear();
        }
        recent.put(key, new Seen(id, now));
        return id;
    }

    /** Adds to a run's metadata, key by key. */
    public void annotate(String principal, String id, Map<String, Object> metadata) {
        store.exclusively("run " + principal, session -> {
            Map<String, Object> merged =
                    new LinkedHashMap<>(session.first(queries.get("find"), RunTable::read, principal, id)
                            .map(Run::metadata)
                            .orElse(Map.of()));
            merged.putAll(metadata);
            String text = Json.write(merged);
            if (text.length() > MAX_METADATA_LENGTH) {
                throw ToolException.invalidArguments(
                        "A run's metadata is limited to " + MAX_METADATA_LENGTH + " characters of JSON. Send less.");
            }
            return session.update(queries.get("annotate"), text, principal, id);
        });
    }

    /** Counts one error, and returns the run's total. */
    public long countError(ToolCall call) {
        return count("count_error", call);
    }

    /** The next number for a citation. */
    public long nextCitation(ToolCall call) {
        return count("count_citation", call);
    }

    private long count(String query, ToolCall call) {
        long now = clock.millis();
        return store.run(session -> session.first(
                        queries.get(query),
                        row -> row.getLong(1),
                        call.principal().name(),
                        call.run(),
                        now,
                        now))
                .orElseThrow();
    }

    /** The latest runs that match; an empty principal or id matches any. */
    public List<Run> list(String principal, String id, int limit) {
        return store.run(session -> session.list(queries.get("list"), RunTable::read, principal, id, limit));
    }

    /**
     * The one run with this id. The principal may be empty where only one has such a run.
     *
     * @throws IllegalArgumentException if there is none, or more than one
     */
    public Run one(String principal, String id) {
        List<Run> found = id.isEmpty() ? List.of() : list(principal, id, 2);
        if (found.size() != 1) {
            throw new IllegalArgumentException(
                    found.isEmpty()
                            ? "There is no run \"" + Texts.cut(id, RunNames.MAX_LENGTH) + "\"."
                            : "Several principals have a run \"" + id + "\". Name one with --principal.");
        }
        return found.get(0);
    }

    /** Deletes a run with its budget counts, citations and kept results. Its receipts stay, since they are links of the chain. */
    public void delete(Run run) {
        store.exclusively("run " + run.principal(), session -> {
            session.update(queries.get("delete_budgets"), run.principal(), run.id());
            amounts.deleteAll(session, new OwnedValues.Owner(run.principal(), run.id()));
            results.deleteAll(session, new OwnedValues.Owner(run.principal(), run.id()));
            session.update(queries.get("delete_citations"), run.principal(), run.id());
            return session.update(queries.get("delete"), run.principal(), run.id());
        });
        recent.clear();
    }

    public void expire(Duration idle) {
        List<Run> old;
        do {
            old = store.run(
                    session -> session.list(queries.get("idle"), RunTable::read, clock.millis() - idle.toMillis()));
            old.forEach(this::delete);
        } while (!old.isEmpty());
    }

    private static Run read(ResultSet row) throws SQLException {
        return new Run(
                row.getString("principal"),
                row.getString("id"),
                row.getString("origin").isEmpty(),
                Instant.ofEpochMilli(row.getLong("started_at")),
                Instant.ofEpochMilli(row.getLong("seen_at")),
                row.getLong("errors"),
                Json.parseObject(row.getString("metadata")));
    }
}
