package dev.tollgate.internal.store;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;

/** The values that toolsets keep. Keys and values are stored as JSON strings, since PostgreSQL's text has no NUL. */
public final class StoredValues {
    private final StoreQueries queries = new StoreQueries(StoredValues.class, "values.sql");
    private final Store store;
    private final Clock clock;

    public StoredValues(Store store, Clock clock) {
        this.store = store;
        this.clock = clock;
    }

    public void put(String collection, String key, String value) {
        store.run(session -> session.update(
                queries.get("put"),
                Texts.sha256(collection),
                Texts.sha256(key),
                Json.write(key),
                Json.write(value),
                clock.millis()));
    }

    public void remove(String collection, String key) {
        store.run(session -> session.update(queries.get("remove"), Texts.sha256(collection), Texts.sha256(key)));
    }

    public Map<String, String> all(String collection) {
        Map<String, String> values = new LinkedHashMap<>();
        store.run(session -> session.list(
                        queries.get("all"),
                        row -> Map.entry(row.getString(1), row.getString(2)),
                        Texts.sha256(collection)))
                .forEach(entry -> values.put(
                        String.valueOf(Json.parse(entry.getKey())), String.valueOf(Json.parse(entry.getValue()))));
        return values;
    }
}
