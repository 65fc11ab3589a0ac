package dev.tollgate.semantic.internal.context;

import dev.tollgate.ToolsetContext;
import java.util.Map;
import java.util.Set;

/** The stored pairs of callers who are kept apart, as JSON by key. Nothing is cached, as scopes can be many. */
final class ScopedPairs {
    private final ToolsetContext store;
    private final String project;

    ScopedPairs(ToolsetContext store, String project) {
        this.store = store;
        this.project = project;
    }

    /** All that ever had a pair. */
    Set<String> scopes() {
        return store.stored(index()).keySet();
    }

    Map<String, String> of(String scope) {
        return store.stored(collection(scope));
    }

    void put(String scope, String key, String pair) {
        // The index comes first, so that no failure leaves a pair which the operator cannot find.
        store.store(index(), scope, "");
        store.store(collection(scope), key, pair);
    }

    void remove(String scope, String key) {
        store.forget(collection(scope), key);
    }

    private String index() {
        return "semantic-scopes/" + project;
    }

    private String collection(String scope) {
        return "semantic-scope/" + scope + "/" + project;
    }
}
