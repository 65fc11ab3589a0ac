package dev.tollgate.internal.engine;

import dev.tollgate.Label;
import dev.tollgate.ToolCall;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.label.LabelMarks;
import dev.tollgate.internal.store.OwnedValues.Owner;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The labels that callers would have had under a candidate config, as a replay moves through the receipts. */
final class ReplayedLabels {
    private record Key(String label, Owner owner) {}

    private final Map<Key, LabelMarks.Mark> marks = new HashMap<>();

    /** Those that the gate really stored. */
    private final Set<Key> stored = new HashSet<>();

    /** Until when a caller may have a label from a call whose tables are not known. */
    private final Map<Key, Instant> doubts = new HashMap<>();

    private final List<Label> labels;
    private Instant now = Instant.EPOCH;

    ReplayedLabels(List<Label> labels) {
        this.labels = labels;
    }

    /** Moves on to a receipt. Its {@code seen} casts doubt where it differs from what earlier receipts brought. */
    void advance(ToolCall call, Map<String, Object> receipt) {
        now = Instant.parse(Json.string(receipt, "time"));
        if (!(receipt.get("seen") instanceof List<?> seen)) {
            return;
        }
        for (Label label : labels) {
            Key key = key(label, call);
            if (!seen.contains(label.name())) {
                // Cleared, or lapsed under a shorter term than the candidate's: the receipts do not say which.
                if (stored.remove(key)) {
                    held(key).ifPresent(mark -> doubts.put(key, mark.lapses()));
                    marks.remove(key);
                }
            } else if (!stored.contains(key)) {
                doubts.put(key, now.plusMillis(1));
            }
        }
    }

    void give(List<Label> brought, ToolCall call) {
        for (Label label : brought) {
            Key key = key(label, call);
            stored.remove(key);
            marks.put(
                    key,
                    new LabelMarks.Mark(label.name(), key.owner(), call.tool(), call.id(), now.plus(label.lasts())));
        }
    }

    void doubt(List<Label> possible, ToolCall call) {
        possible.forEach(label -> doubts.put(key(label, call), now.plus(label.lasts())));
    }

    void noteStored(List<Object> names, ToolCall call) {
        labels.stream().filter(label -> names.contains(label.name())).forEach(label -> stored.add(key(label, call)));
    }

    List<LabelMarks.Mark> of(ToolCall call) {
        return labels.stream().flatMap(label -> held(key(label, call)).stream()).toList();
    }

    boolean areInDoubt(ToolCall call) {
        return labels.stream()
                .map(label -> key(label, call))
                .anyMatch(key -> held(key).isEmpty()
                        && doubts.getOrDefault(key, Instant.EPOCH).isAfter(now));
    }

    private Optional<LabelMarks.Mark> held(Key key) {
        return Optional.ofNullable(marks.get(key)).filter(mark -> mark.lapses().isAfter(now));
    }

    private static Key key(Label label, ToolCall call) {
        return new Key(label.name(), LabelMarks.owner(label, call));
    }
}
