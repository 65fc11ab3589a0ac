package dev.tollgate.internal.call;

import dev.tollgate.Budget;
import dev.tollgate.ByteSize;
import dev.tollgate.Effect;
import dev.tollgate.Recovery;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** What the operator set for the tools of one name or glob. Immutable. */
public final class ToolSettings {
    /** A draw on a shared pool. An exempt tool shows the pool and takes nothing from it. An empty cost is the pool's. */
    public record PoolUse(String pool, boolean exempt, String cost) {}

    /** What a result must satisfy: a CEL expression, if not empty, and a predicate. */
    public record Condition(String expression, BiPredicate<ToolCall, ToolResult> predicate, String reason) {}

    /** One setting, and what becomes of its earlier value when it is set again. */
    public static final class Key<T> {
        private final BinaryOperator<T> merge;

        private Key(BinaryOperator<T> merge) {
            this.merge = merge;
        }
    }

    public static final Key<Budget> BUDGET = replaced();
    public static final Key<PoolUse> POOL = replaced();
    public static final Key<Effect> APPROVAL = replaced();
    public static final Key<Recovery> RECOVERY = replaced();
    public static final Key<Boolean> CITE = replaced();
    public static final Key<Boolean> IDEMPOTENT = replaced();
    public static final Key<Boolean> STRUCTURED = replaced();
    public static final Key<Boolean> ENABLED = replaced();
    public static final Key<String> DESCRIPTION = replaced();
    public static final Key<Duration> TIMEOUT = replaced();
    public static final Key<ByteSize> MAX_RESULT = replaced();
    public static final Key<Set<String>> ROLES = replaced();
    public static final Key<List<String>> REDACT = addedTo();
    public static final Key<List<Condition>> CONDITIONS = addedTo();

    public static final ToolSettings NONE = new ToolSettings(Map.of());

    private final Map<Key<?>, Object> values;

    private ToolSettings(Map<Key<?>, Object> values) {
        this.values = values;
    }

    @SuppressWarnings("unchecked")
    public <T> Optional<T> get(Key<T> key) {
        return Optional.ofNullable((T) values.get(key));
    }

    public <T> List<T> all(Key<List<T>> key) {
        return get(key).orElse(List.of());
    }

    public <T> ToolSettings with(Key<T> key, T value) {
        Map<Key<?>, Object> changed = new HashMap<>(values);
        changed.put(
                key, get(key).map(earlier -> key.merge.apply(earlier, value)).orElse(value));
        return new ToolSettings(changed);
    }

    /** The tool as callers are told of it. */
    public Tool describe(Tool tool) {
        return get(DESCRIPTION).map(tool::describedAs).orElse(tool);
    }

    /** Takes what the other sets. Its budget or its pool replaces both. */
    public ToolSettings overlaidBy(ToolSettings other) {
        Map<Key<?>, Object> kept = new HashMap<>(values);
        if (other.values.containsKey(BUDGET) || other.values.containsKey(POOL)) {
            kept.keySet().removeAll(List.of(BUDGET, POOL));
        }
        ToolSettings merged = new ToolSettings(kept);
        for (Key<?> key : other.values.keySet()) {
            merged = merged.taking(key, other);
        }
        return merged;
    }

    private <T> ToolSettings taking(Key<T> key, ToolSettings other) {
        return with(key, other.get(key).orElseThrow());
    }

    private static <T> Key<T> replaced() {
        return new Key<>((earlier, later) -> later);
    }

    private static <T> Key<List<T>> addedTo() {
        return new Key<>((earlier, later) ->
                Stream.concat(earlier.stream(), later.stream()).toList());
    }
}
