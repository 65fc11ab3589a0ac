package dev.tollgate.internal.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ToolCall;
import dev.tollgate.internal.caller.ResultBinding;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.store.OwnedValues;
import dev.tollgate.internal.store.Store;
import dev.tollgate.internal.store.StoreQueries;
import java.time.Clock;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The kept results of all runs. They lie among the {@link OwnedValues}, so the store's format is the same with or without
 * them. A row's key is {@code NUMBER:BYTES:CALL}, which lets a run be trimmed from the index alone.
 */
public final class RunHistory {
    /** A call as its caller or an operator is shown it, and whose it is. */
    public record Kept(Map<String, Object> call, ResultBinding binding) {
        private static Kept parse(String summary) {
            Map<String, Object> call = new LinkedHashMap<>(Json.parseObject(summary));
            return new Kept(call, ResultBinding.parse(call.remove(ResultBinding.FIELD)));
        }
    }

    private static final Pattern LONE_SURROGATE = Pattern.compile("\\p{Cs}");

    private final StoreQueries queries = new StoreQueries(RunHistory.class, "history.sql");
    private final Optional<HistoryLimits> limits;
    private final OwnedValues values;
    private final Store store;
    private final Clock clock;

    /** @param limits empty to keep nothing new */
    public RunHistory(Store store, Clock clock, Optional<HistoryLimits> limits) {
        this.values = new OwnedValues(OwnedValues.RESULTS, store, clock);
        this.limits = limits;
        this.store = store;
        this.clock = clock;
    }

    public boolean isOn() {
        return limits.isPresent();
    }

    /** Keeps a call, with its result unless that is too large, and drops the run's oldest calls to make room. */
    void add(
            ToolCall call,
            ResultBinding binding,
            Map<String, Object> about,
            Map<String, Object> result,
            long resultBytes) {
        HistoryLimits most = limits.orElseThrow();
        boolean fits = resultBytes <= most.maxResult().bytes();
        Map<String, Object> summary =
                Json.object("id", call.id(), "time", clock.instant().toString());
        summary.putAll(about);
        summary.putAll(Json.object("bytes", resultBytes, "kept", fits, ResultBinding.FIELD, binding.digests()));
        String name = storable(summary);
        String content = storable(fits ? result : Map.of());
        long size = (long) name.getBytes(UTF_8).length + content.getBytes(UTF_8).length;
        String collection = collection(call.principal().name(), call.run());
        store.exclusively("run " + call.principal().name(), session -> {
            List<String> newestFirst = session.list(queries.get("keys"), row -> row.getString(1), collection).stream()
                    .sorted(Comparator.reverseOrder())
                    .toList();
            long total = size;
            for (int i = 0; i < newestFirst.size(); i++) {
                total += part(newestFirst.get(i), 1);
                if (i + 1 >= HistoryLimits.MAX_CALLS || total > most.maxRun().bytes()) {
                    session.update(queries.get("delete"), collection, newestFirst.get(i));
                }
            }
            long number = newestFirst.isEmpty() ? 1 : part(newestFirst.get(0), 0) + 1;
            String key = String.format(Locale.ROOT, "%012d:%d:%s", number, size, call.id());
            return session.update(
                    queries.get("insert"),
                    collection,
                    key,
                    name,
                    content,
                    clock.millis() + most.maxAge().toMillis());
        });
    }

    /** A run's calls without their results, oldest first. */
    public List<Kept> list(String principal, String run) {
        return store.run(session -> session.list(
                queries.get("summaries"),
                row -> Kept.parse(row.getString(1)),
                collection(principal, run),
                clock.millis()));
    }

    /** One call as in {@link #list}, with its {@code result} if that was kept. */
    public Optional<Kept> find(String principal, String run, String id) {
        if (!id.matches("[0-9a-f]{1,64}")) {
            return Optional.empty();
        }
        return store.run(session -> session.first(
                queries.get("find"),
                row -> {
                    Kept kept = Kept.parse(row.getString(1));
                    if (Boolean.TRUE.equals(kept.call().get("kept"))) {
                        kept.call().put("result", Json.parseObject(row.getString(2)));
                    }
                    return kept;
                },
                collection(principal, run),
                "%:" + id,
                clock.millis()));
    }

    public void expire() {
        values.expire();
    }

    private String collection(String principal, String run) {
        return values.collection(new OwnedValues.Owner(principal, run));
    }

    private static long part(String key, int index) {
        return Long.parseLong(key.split(":", -1)[index]);
    }

    /** A database would store half of a surrogate pair as a question mark. */
    private static String storable(Map<String, Object> json) {
        return LONE_SURROGATE
                .matcher(Json.write(json))
                .replaceAll(half -> "\\\\u" + Integer.toHexString(half.group().charAt(0)));
    }
}
