package dev.tollgate.semantic.internal.context;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.semantic.internal.project.Knowledge.Pair;
import dev.tollgate.semantic.internal.project.Project;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The question and SQL pairs of one project: its own, those that all callers share, and those of each scope, which is
 * a set of callers who see the same data. Thread-safe.
 */
public final class QueryMemory {
    /** The scope of all callers, where nothing keeps them apart. */
    public static final String SHARED = "";

    private static final int MAX_PAIRS = 2000;
    private static final int MAX_SCOPED_PAIRS = 500;
    private static final int MAX_QUESTION = 1000;
    private static final int MAX_SQL = 10_000;
    private static final int ID_LENGTH = 12;
    /** How soon a pair that another server stored is found. */
    private static final long REFRESH = TimeUnit.SECONDS.toNanos(10);

    private final ToolsetContext store;
    private final String collection;
    private final ScopedPairs scopes;
    private final Map<String, Pair> own = new HashMap<>();
    private final Map<String, Pair> stored = new LinkedHashMap<>();
    private final Map<String, String> seen = new HashMap<>();
    private final Set<String> unindexed = new LinkedHashSet<>();
    private final Lazy<SearchRanker> ranker = new Lazy<>(SearchRanker::new);

    /** The pairs of the scope that asked last. Only one scope is in memory and in the index at a time. */
    private Map<String, Pair> scoped = Map.of();

    private long nextRead = System.nanoTime();

    public QueryMemory(Project project, ToolsetContext store) {
        this.store = store;
        this.scopes = new ScopedPairs(store, project.name());
        this.collection = "semantic/" + project.name();
        for (Pair pair : project.knowledge().pairs()) {
            own.putIfAbsent(key(pair.question()), pair);
            unindexed.add(key(pair.question()));
        }
    }

    public synchronized List<Map<String, Object>> recall(String scope, String question, int limit) {
        refresh();
        turnTo(scope);
        if (own.isEmpty() && stored.isEmpty() && scoped.isEmpty()) {
            return List.of();
        }
        for (String key : unindexed) {
            if (has(key)) {
                ranker.get()
                        .put(
                                key,
                                pair(key).question() + " " + pair(key).tags(),
                                pair(key).sql());
            } else {
                ranker.get().remove(key);
            }
        }
        if (!unindexed.isEmpty() && !scope.equals(SHARED)) {
            ranker.get().purge();
        }
        unindexed.clear();
        // The very same question comes first, even if all its words are too common to rank.
        return Stream.concat(Stream.of(key(question)).filter(this::has), ranker.get().best(question, limit).stream())
                .distinct()
                .limit(limit)
                .map(key -> Json.object(
                        "question", pair(key).question(),
                        "sql", pair(key).sql(),
                        "source", own.containsKey(key) ? "project" : "stored"))
                .toList();
    }

    /** @return whether an earlier pair with this question was replaced */
    public synchronized boolean store(String scope, String question, String sql) {
        String key = key(question);
        if (question.isBlank()) {
            throw ToolException.invalidArguments("The question is empty. Give it in the user's words.");
        }
        if (own.containsKey(key)) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "The project itself answers this question, and only the operator can change that.");
        }
        refresh();
        boolean shared = scope.equals(SHARED);
        Set<String> keys = shared ? stored.keySet() : scopes.of(scope).keySet();
        int limit = shared ? MAX_PAIRS : MAX_SCOPED_PAIRS;
        boolean replaced = keys.contains(key);
        if (!replaced && keys.size() >= limit) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "The memory holds its limit of " + limit + " stored queries. Only a question that it has can be"
                            + " stored again; the operator can add more under knowledge/sql.");
        }
        Pair pair = new Pair(question.strip(), sql.strip(), Map.of(), "");
        if (shared) {
            put(pair);
        } else {
            scopes.put(scope, key, write(pair));
        }
        return replaced;
    }

    /** The stored pairs by their ids: the shared ones and then each scope's, oldest first. */
    public synchronized Map<String, Pair> list() {
        Map<String, Pair> pairs = new LinkedHashMap<>();
        entries().forEach((id, entry) -> pairs.put(id, entry.pair()));
        return pairs;
    }

    /** Deletes all of these, or none. */
    public synchronized void delete(List<String> ids) {
        Map<String, Entry> entries = entries();
        for (String id : ids) {
            if (!entries.containsKey(id)) {
                throw new ConfigException("No stored query has the id " + id + ", so none was deleted.");
            }
        }
        for (String id : ids) {
            Entry entry = requireNonNull(entries.get(id));
            if (entry.scope().equals(SHARED)) {
                store.forget(collection, entry.key());
                drop(entry.key());
            } else {
                scopes.remove(entry.scope(), entry.key());
            }
        }
    }

    private record Entry(String scope, String key, Pair pair) {}

    private Map<String, Entry> entries() {
        refresh();
        Map<String, Entry> entries = new LinkedHashMap<>();
        stored.forEach((key, pair) -> entries.put(key.substring(0, ID_LENGTH), new Entry(SHARED, key, pair)));
        for (String scope : scopes.scopes()) {
            scopes.of(scope)
                    .forEach((key, pair) -> entries.put(
                            Texts.sha256(scope + key).substring(0, ID_LENGTH), new Entry(scope, key, read(pair))));
        }
        return entries;
    }

    /**
     * Stores pairs whose questions are new, or with {@code replace} also stored already. If one does not fit, none is.
     *
     * @return how many were stored
     */
    public synchronized int storeAll(List<Pair> pairs, boolean replace) {
        refresh();
        Map<String, Pair> wanted = new LinkedHashMap<>();
        for (Pair pair : pairs) {
            if (pair.question().length() > MAX_QUESTION || pair.sql().length() > MAX_SQL) {
                throw new ConfigException(pair.place() + ": a question has at most " + MAX_QUESTION
                        + " characters, and its SQL " + MAX_SQL + ". Nothing was imported.");
            }
            String key = key(pair.question());
            if (!own.containsKey(key) && (replace || (!stored.containsKey(key) && !wanted.containsKey(key)))) {
                wanted.put(key, pair);
            }
        }
        long total = Stream.concat(stored.keySet().stream(), wanted.keySet().stream())
                .distinct()
                .count();
        if (total > MAX_PAIRS) {
            throw new ConfigException("That would make " + total + " stored queries, and the limit is " + MAX_PAIRS
                    + ". Put them under the project's knowledge/sql instead.");
        }
        wanted.values().forEach(this::put);
        return wanted.size();
    }

    private void turnTo(String scope) {
        Map<String, Pair> pairs = new HashMap<>();
        if (!scope.equals(SHARED)) {
            scopes.of(scope).forEach((key, pair) -> pairs.put(key, read(pair)));
        }
        if (!pairs.equals(scoped)) {
            unindexed.addAll(scoped.keySet());
            unindexed.addAll(pairs.keySet());
            scoped = pairs;
        }
    }

    private void put(Pair pair) {
        String value = write(pair);
        store.store(collection, key(pair.question()), value);
        take(key(pair.question()), value);
    }

    private void drop(String key) {
        stored.remove(key);
        seen.remove(key);
        unindexed.add(key);
    }

    private void refresh() {
        if (System.nanoTime() - nextRead >= 0) {
            Map<String, String> now = store.stored(collection);
            List.copyOf(stored.keySet()).stream()
                    .filter(key -> !now.containsKey(key))
                    .forEach(this::drop);
            now.forEach(this::take);
            nextRead = System.nanoTime() + REFRESH;
        }
    }

    private void take(String key, String value) {
        if (!value.equals(seen.put(key, value))) {
            stored.put(key, read(value));
            unindexed.add(key);
        }
    }

    private boolean has(String key) {
        return own.containsKey(key) || scoped.containsKey(key) || stored.containsKey(key);
    }

    private Pair pair(String key) {
        return requireNonNull(own.getOrDefault(key, scoped.getOrDefault(key, stored.get(key))));
    }

    private static String write(Pair pair) {
        return Json.write(Json.object(
                "question",
                pair.question(),
                "sql",
                pair.sql(),
                "notes",
                pair.notes().isEmpty() ? null : pair.notes()));
    }

    private static Pair read(String json) {
        Map<String, Object> pair = Json.parseObject(json);
        return new Pair(Json.string(pair, "question"), Json.string(pair, "sql"), Json.asObject(pair.get("notes")), "");
    }

    private static String key(String question) {
        return Texts.sha256(Project.key(question).replaceAll("[\\s?]+", " ").strip());
    }
}
