package dev.tollgate.semantic.internal.context;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.ToolsetContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.semantic.internal.project.Knowledge.Pair;
import dev.tollgate.semantic.internal.project.Project;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The question and SQL pairs of one project: its own, and those that agents stored. Thread-safe. */
public final class QueryMemory {
    private static final int MAX_PAIRS = 2000;
    /** How soon a pair that another server stored is found. */
    private static final long REFRESH = TimeUnit.SECONDS.toNanos(10);

    private final ToolsetContext store;
    private final String collection;
    private final Map<String, Pair> own = new HashMap<>();
    private final Map<String, Pair> stored = new HashMap<>();
    private final Map<String, String> seen = new HashMap<>();
    private final Set<String> unindexed = new LinkedHashSet<>();
    private final Lazy<SearchRanker> ranker = new Lazy<>(SearchRanker::new);
    private long nextRead = System.nanoTime();

    public QueryMemory(Project project, ToolsetContext store) {
        this.store = store;
        this.collection = "semantic/" + project.name();
        for (Pair pair : project.knowledge().pairs()) {
            own.putIfAbsent(key(pair.question()), pair);
            unindexed.add(key(pair.question()));
        }
    }

    public synchronized List<Map<String, Object>> recall(String question, int limit) {
        refresh();
        if (own.isEmpty() && stored.isEmpty()) {
            return List.of();
        }
        for (String key : unindexed) {
            Pair pair = pair(key);
            ranker.get().put(key, pair.question() + " " + pair.tags(), pair.sql());
        }
        unindexed.clear();
        // The very same question comes first, even if all its words are too common to rank.
        return Stream.concat(
                        Stream.of(key(question)).filter(key -> own.containsKey(key) || stored.containsKey(key)),
                        ranker.get().best(question, limit).stream())
                .distinct()
                .limit(limit)
                .map(key -> Json.object(
                        "question", pair(key).question(),
                        "sql", pair(key).sql(),
                        "source", own.containsKey(key) ? "project" : "stored"))
                .toList();
    }

    /** @return whether an earlier pair with this question was replaced */
    public synchronized boolean store(String question, String sql) {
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
        boolean replaced = stored.containsKey(key);
        if (!replaced && stored.size() >= MAX_PAIRS) {
            throw new ToolException(
                    ErrorCode.DENIED,
                    "The memory holds its limit of " + MAX_PAIRS + " stored queries. Only a question that it has can be"
                            + " stored again; the operator can add more under knowledge/sql.");
        }
        String value = Json.write(Json.object("question", question.strip(), "sql", sql.strip()));
        store.store(collection, key, value);
        take(key, value);
        return replaced;
    }

    private void refresh() {
        if (System.nanoTime() - nextRead >= 0) {
            store.stored(collection).forEach(this::take);
            nextRead = System.nanoTime() + REFRESH;
        }
    }

    private void take(String key, String value) {
        if (!value.equals(seen.put(key, value))) {
            Map<String, Object> pair = Json.parseObject(value);
            stored.put(key, new Pair(Json.string(pair, "question"), Json.string(pair, "sql"), "", ""));
            unindexed.add(key);
        }
    }

    private Pair pair(String key) {
        return requireNonNull(own.getOrDefault(key, stored.get(key)));
    }

    private static String key(String question) {
        return Texts.sha256(Project.key(question).replaceAll("[\\s?]+", " ").strip());
    }
}
