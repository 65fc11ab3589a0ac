package dev.tollgate.internal.store;

import dev.tollgate.Budget;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * JSON objects of one kind that belong to a principal, a run or everyone, and may lapse. They share the table of {@link
 * StoredValues}, whose collections are bare hashes; here a collection starts with the kind, and the time is the end.
 */
public final class OwnedValues {
    /** Parts that the scope does not tell apart are empty. */
    public record Owner(String principal, String run) {
        public static Owner of(Budget.Scope scope, String principal, String run) {
            return new Owner(scope == Budget.Scope.GLOBAL ? "" : principal, scope == Budget.Scope.RUN ? run : "");
        }
    }

    /** @param endsAt epoch milliseconds, or 0 for never */
    public record Value(Owner owner, String name, Map<String, Object> content, long endsAt) {}

    public static final String AMOUNTS = "amount";
    public static final String RESULTS = "result";

    private final StoreQueries queries = new StoreQueries(OwnedValues.class, "owned.sql");
    private final String kind;
    private final Store store;
    private final Clock clock;

    public OwnedValues(String kind, Store store, Clock clock) {
        this.kind = kind;
        this.store = store;
        this.clock = clock;
    }

    /** Those in force. */
    public List<Value> of(Owner owner) {
        return store.run(session -> of(session, owner));
    }

    /** Those in force that match, where an empty part matches any. */
    public List<Value> matching(String name, String principal, String run) {
        return store
                .run(session -> session.list(queries.get("of_kind"), OwnedValues::read, kind + ":%", clock.millis()))
                .stream()
                .filter(value -> (name.isEmpty() || name.equals(value.name()))
                        && (principal.isEmpty()
                                || principal.equals(value.owner().principal()))
                        && (run.isEmpty() || run.equals(value.owner().run())))
                .toList();
    }

    public void put(Value value) {
        store.run(session -> put(session, value));
    }

    /** Stores what the function makes of the value in force, if anything. No other change or deletion comes between. */
    public Optional<Value> change(Owner owner, String name, UnaryOperator<Optional<Value>> change) {
        return store.exclusively(collection(owner), session -> {
            Optional<Value> changed = change.apply(of(session, owner).stream()
                    .filter(value -> value.name().equals(name))
                    .findFirst());
            if (changed.isPresent()) {
                put(session, changed.get());
            }
            return changed;
        });
    }

    /** Deletes what {@link #matching} gives, and says how many that were. */
    public int delete(String name, String principal, String run) {
        int deleted = 0;
        for (Value value : matching(name, principal, run)) {
            String collection = collection(value.owner());
            deleted += store.exclusively(
                    collection,
                    session -> session.update(queries.get("delete"), collection, Texts.sha256(value.name())));
        }
        return deleted;
    }

    public void deleteAll(StoreSession session, Owner owner) throws SQLException {
        session.update(queries.get("delete_owner"), collection(owner));
    }

    public void expire() {
        store.run(session -> session.update(queries.get("expire"), kind + ":%", clock.millis()));
    }

    private List<Value> of(StoreSession session, Owner owner) throws SQLException {
        return session.list(queries.get("of_owner"), OwnedValues::read, collection(owner), clock.millis());
    }

    private int put(StoreSession session, Value value) throws SQLException {
        Owner owner = value.owner();
        return session.update(
                queries.get("put"),
                collection(owner),
                Texts.sha256(value.name()),
                Json.write(List.of(value.name(), owner.principal(), owner.run())),
                Json.write(value.content()),
                value.endsAt());
    }

    /** For a kind that has queries of its own. */
    public String collection(Owner owner) {
        return kind + ":" + Texts.sha256(Json.write(List.of(owner.principal(), owner.run())));
    }

    private static Value read(ResultSet row) throws SQLException {
        List<Object> key = Json.asList(Json.parse(row.getString(1)));
        return new Value(
                new Owner((String) key.get(1), (String) key.get(2)),
                (String) key.get(0),
                Json.parseObject(row.getString(2)),
                row.getLong(3));
    }
}
