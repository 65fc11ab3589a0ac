package dev.tollgate.internal.pin;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.store.StoredValues;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.toolset.PinStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The definitions of other servers' tools as they were first seen or last accepted, and the changes that wait. */
public final class ToolPins implements PinStore {
    private static final String CHANGES = "changed tools";
    private static final int ID_LENGTH = 10;

    /** @param id stands for exactly this new definition, so that nobody accepts another than they saw */
    public record Change(
            String id, String toolset, String tool, Map<String, Object> pinned, Map<String, Object> seen) {}

    private final StoredValues values;

    public ToolPins(StoredValues values) {
        this.values = values;
    }

    @Override
    public Map<String, Map<String, Object>> pinned(String toolset) {
        Map<String, Map<String, Object>> pinned = new TreeMap<>();
        values.all(collection(toolset)).forEach((tool, definition) -> pinned.put(tool, Json.parseObject(definition)));
        return pinned;
    }

    @Override
    public void pin(String toolset, String tool, Map<String, Object> definition) {
        values.put(collection(toolset), tool, Json.write(definition));
    }

    @Override
    public void noteChanges(String toolset, Map<String, Map<String, Object>> seen) {
        Map<String, String> wanted = new HashMap<>();
        seen.forEach((tool, definition) -> wanted.put(Json.write(List.of(toolset, tool)), Json.write(definition)));
        Map<String, String> stored = values.all(CHANGES);
        stored.keySet().stream()
                .filter(key -> toolset.equals(Json.asList(Json.parse(key)).get(0)))
                .forEach(key -> wanted.putIfAbsent(key, ""));
        wanted.forEach((key, definition) -> {
            if (!definition.equals(stored.get(key))) {
                values.put(CHANGES, key, definition);
            }
        });
    }

    public List<Change> changes() {
        List<Change> changes = new ArrayList<>();
        Map<String, Map<String, Map<String, Object>>> pins = new HashMap<>();
        values.all(CHANGES).forEach((key, definition) -> {
            if (!definition.isEmpty()) {
                List<Object> names = Json.asList(Json.parse(key));
                String toolset = String.valueOf(names.get(0));
                String tool = String.valueOf(names.get(1));
                Map<String, Object> pinned =
                        pins.computeIfAbsent(toolset, this::pinned).getOrDefault(tool, Map.of());
                Map<String, Object> seen = Json.parseObject(definition);
                if (!seen.equals(pinned)) {
                    changes.add(new Change(
                            Texts.sha256(key + definition).substring(0, ID_LENGTH), toolset, tool, pinned, seen));
                }
            }
        });
        return changes;
    }

    /** @throws IllegalArgumentException if no such change waits */
    public Change accept(String id) {
        Change change = changes().stream()
                .filter(waiting -> waiting.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No change \"" + Texts.cut(id, 40)
                        + "\" is waiting. It may have been accepted, or the tool may have changed again."));
        pin(change.toolset(), change.tool(), change.seen());
        return change;
    }

    private static String collection(String toolset) {
        return "pinned tools of " + toolset;
    }
}
